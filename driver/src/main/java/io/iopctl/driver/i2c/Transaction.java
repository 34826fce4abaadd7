package io.iopctl.driver.i2c;

import io.iopctl.driver.i2c.I2cException.Reason;
import io.iopctl.driver.internal.Pmmr;
import io.iopctl.error.CancelledException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * One transfer, from START to STOP, a byte at a time (p709 to p711). It is not cancelled halfway, since a device that
 * is left in the middle of a byte can hold the bus.
 */
final class Transaction {
    /** Devices may stretch the clock; SMBus allows them 35 ms. */
    static final Duration PATIENCE = Duration.ofMillis(100);

    private final Pmmr pmmr;
    private final I2cRegisters unit;
    private final long resting;
    private final long start;
    private final long stop;
    private final long nack;
    private final long transferByte;
    private final long sent;
    private final long received;
    private final long refused;
    private final long lost;
    private final long unitBusy;
    private boolean cancelled;

    Transaction(Pmmr pmmr, I2cRegisters unit, boolean fast) {
        this.pmmr = pmmr;
        this.unit = unit;
        // The interrupt enables stay 0: they lead to the core, and the host polls (p692).
        resting = control("GENERAL_CALL_DISABLE", "UNIT_ENABLE", "SCL_ENABLE") | (fast ? control("FAST_MODE") : 0);
        start = control("START");
        stop = control("STOP");
        nack = control("NACK");
        transferByte = control("TRANSFER_BYTE");
        sent = status("TX_EMPTY");
        received = status("RX_FULL");
        refused = status("BUS_ERROR");
        lost = status("ARB_LOSS");
        unitBusy = status("UNIT_BUSY");
    }

    /** Returns the bytes of each read, and leaves the unit set up as it was found. */
    List<byte[]> run(List<Message> messages) {
        awaitFreeBus();
        long setUp = unit.control.read() & ~(start | stop | nack | transferByte | control("MASTER_ABORT"));
        List<byte[]> replies = new ArrayList<>();
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(this::passOnCancellation);
            cleanup.add(() -> unit.control.write(setUp));
            cleanup.add(this::finish);
            unit.control.write(resting);
            unit.clearEvents();
            for (int index = 0; index < messages.size(); index++) {
                Message message = messages.get(index);
                long ending = index == messages.size() - 1 ? stop : 0;
                address(message);
                if (message.isRead()) {
                    replies.add(read(message, ending));
                } else {
                    write(message, ending);
                }
            }
        }
        return replies;
    }

    /** The unit may be enabled only on an idle bus (p713). */
    private void awaitFreeBus() {
        long busy = unitBusy | status("BUS_BUSY");
        if (!pmmr.deadline(PATIENCE).await(() -> unit.lines().isIdle() && (unit.status.read() & busy) == 0)) {
            throw stuck("did not come free");
        }
    }

    private void address(Message message) {
        unit.data.write(2L * message.address() + (message.isRead() ? 1 : 0));
        if (!step(start, sent)) {
            throw new I2cException(Reason.NO_DEVICE, "nothing answers at " + place(message) + " (NACK)");
        }
    }

    private void write(Message message, long ending) {
        for (int at = 0; at < message.length(); at++) {
            unit.data.write(message.byteAt(at));
            if (!step(at == message.length() - 1 ? ending : 0, sent)) {
                throw new I2cException(
                        Reason.DATA_REFUSED,
                        "the device at " + place(message) + " refused byte " + (at + 1) + " of " + message.length()
                                + " (NACK); it took those before");
            }
        }
    }

    private byte[] read(Message message, long ending) {
        byte[] data = new byte[message.length()];
        for (int at = 0; at < data.length; at++) {
            if (!step(at == data.length - 1 ? nack | ending : 0, received)) {
                throw new I2cException(
                        Reason.DATA_REFUSED,
                        "a bus error ended the read of " + place(message) + " at byte " + (at + 1));
            }
            data[at] = (byte) unit.data.read();
        }
        return data;
    }

    /** Moves one byte, and says whether it got through. START and STOP do not clear themselves (p696). */
    private boolean step(long conditions, long done) {
        unit.control.write(resting | conditions | transferByte);
        long endings = done | refused | lost;
        long[] events = {0};
        boolean ended = await(() -> {
            events[0] = unit.status.read() & endings;
            return events[0] != 0;
        });
        if (!ended) {
            throw stuck("did not move a byte");
        }
        unit.status.write(events[0]);
        if ((events[0] & lost) != 0) {
            throw new I2cException(
                    Reason.ARBITRATION_LOST,
                    unit.name() + " lost arbitration: another master is using the bus, or a line is faulty. The"
                            + " transfer was given up; try again");
        }
        return (events[0] & refused) == 0;
    }

    /** Clearing START also keeps the unit from trying again by itself after lost arbitration (p696). */
    private void finish() {
        unit.control.write(resting);
        if (!awaitUnitIdle()) {
            unit.control.write(resting | control("MASTER_ABORT"));
            awaitUnitIdle();
        }
        unit.clearEvents();
    }

    private boolean awaitUnitIdle() {
        return await(() -> (unit.status.read() & unitBusy) == 0);
    }

    private boolean await(BooleanSupplier condition) {
        Deadline deadline = pmmr.deadline(PATIENCE);
        while (true) {
            try {
                return deadline.await(condition);
            } catch (CancelledException e) {
                cancelled = true;
            }
        }
    }

    private void passOnCancellation() {
        if (cancelled) {
            Thread.currentThread().interrupt();
        }
    }

    private I2cException stuck(String symptom) {
        return new I2cException(
                Reason.STUCK,
                unit.name() + " " + symptom + " in " + Numbers.time(PATIENCE) + " ("
                        + unit.lines().label() + "). Unless another master is using the bus, try 'iopctl i2c recover "
                        + unit.number + "'");
    }

    private String place(Message message) {
        return Hex.of(message.address(), 2) + " on " + unit.name();
    }

    private long control(String... fields) {
        return I2cRegisters.bits(unit.control, fields);
    }

    private long status(String field) {
        return I2cRegisters.bits(unit.status, field);
    }
}
