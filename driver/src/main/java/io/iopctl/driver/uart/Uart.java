package io.iopctl.driver.uart;

import io.iopctl.driver.internal.Pmmr;
import io.iopctl.error.CancelledException;
import io.iopctl.error.DeadlineException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.Internal;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** One serial port, a 16550 with a unit enable (p659 to p688). Its interrupts go to the core, so the host polls. */
public final class Uart {
    public static final int UNITS = 2;

    private static final int TRANSPORT_UNIT = 0;

    /** A full FIFO drains in this time at 300 baud. */
    private static final Duration DRAINING = Duration.ofSeconds(3);

    private static final Duration LOOP_PATIENCE = Duration.ofMillis(100);

    /** Bounds one look at a receiver that never runs dry. */
    private static final int MOST_AT_ONCE = 4096;

    private final Pmmr pmmr;
    private final int number;
    private final UartRegisters registers;
    private final Set<LineError> errors = EnumSet.noneOf(LineError.class);

    /** How a port is set up. */
    public record Settings(BaudRate rate, Frame frame) {}

    /** @hidden */
    @Internal
    public Uart(Pmmr pmmr, int number) {
        this.pmmr = pmmr;
        this.number = checkNumber(number);
        registers = new UartRegisters(pmmr, number);
    }

    /** @hidden */
    @Internal
    public static int checkNumber(int number) {
        return Pmmr.checkIndex("UART", number, UNITS);
    }

    public String name() {
        return "UART" + number;
    }

    /**
     * Refuses, without any access, unless data may be sent and taken.
     *
     * @hidden
     */
    @Internal
    public void admit() {
        admitWrites();
        pmmr.gate().admitForReal("use " + name());
    }

    /** Whether the unit is enabled and ready for data. Only reads. */
    public boolean isOn() {
        return !registers.isSet("LCR", "DLAB") && registers.isSet("IER", "UUE");
    }

    /** Only reads. */
    public Frame frame() {
        return registers.decode(registers.read("LCR"));
    }

    /** Counts as a write: the divisor hides behind the data registers, which are gone for that moment. */
    public BaudRate rate() {
        admit();
        return new BaudRate(pmmr.unit("uart").constant("CLOCK_HZ").value(), registers.divisor());
    }

    /** Turns the port on for polling, with empty FIFOs and RTS asserted. */
    public void configure(Settings settings) {
        admitWrites();
        apply(settings, registers.bits("MCR", "RTS"));
    }

    public void turnOff() {
        admitWrites();
        registers.write("LCR", registers.read("LCR") & ~registers.bits("LCR", "DLAB"));
        registers.write("IER", 0);
    }

    /** Returns once the last bit has left. What arrives meanwhile stays in the FIFO, as far as it fits. */
    public void send(byte[] data) {
        send(data, () -> false);
    }

    /**
     * Sends while someone else listens, so that the receive FIFO does not overflow.
     *
     * @param listener takes something from this port, and says whether there was anything
     */
    public void send(byte[] data, BooleanSupplier listener) {
        admit();
        long room = registers.isSet("IIR", "FIFOES")
                ? Math.max(1, pmmr.unit("uart").constant("TX_ROOM").value())
                : 1;
        for (int at = 0; at < data.length; at++) {
            if (at % room == 0) {
                CancelledException.throwIfInterrupted();
                awaitTransmitter("TDRQ", at, listener);
            }
            registers.write("THR", Byte.toUnsignedLong(data[at]));
        }
        awaitTransmitter("TEMT", data.length, listener);
    }

    /** Takes what has arrived, up to a limit, without waiting. */
    public byte[] receive(int most) {
        admit();
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        while (data.size() < Math.min(most, MOST_AT_ONCE) && lineStatus("DR")) {
            data.write((int) registers.read("RBR"));
        }
        return data.toByteArray();
    }

    /** The errors that this object has seen since it was last asked. */
    public Set<LineError> takeErrors() {
        Set<LineError> seen = EnumSet.copyOf(errors);
        errors.clear();
        return seen;
    }

    /**
     * Sends bytes through the internal loop, and restores the port's settings. Nothing reaches the pins, and what was
     * waiting in the FIFOs is lost.
     *
     * @return what went wrong, if anything did
     */
    public Optional<String> testLoop(Settings settings, byte[] data) {
        admit();
        // A character takes at most twelve bit times.
        Duration patience =
                LOOP_PATIENCE.plusMillis((long) (12_000 / settings.rate().actual()));
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(restorer());
            apply(settings, registers.bits("MCR", "LOOP"));
            // One at a time, so that the depth of the FIFOs does not matter.
            for (byte each : data) {
                CancelledException.throwIfInterrupted();
                long sent = Byte.toUnsignedLong(each);
                registers.write("THR", sent);
                String failure = name() + " sent " + Hex.of(sent, 2) + " into its internal loop, and ";
                if (!pmmr.deadline(patience).await(() -> lineStatus("DR"))) {
                    return Optional.of(failure + "nothing came back");
                }
                long echo = registers.read("RBR");
                if (echo != sent) {
                    return Optional.of(failure + Hex.of(echo, 2) + " came back");
                }
            }
        }
        return Optional.empty();
    }

    private Runnable restorer() {
        long lineControl = registers.read("LCR") & ~registers.bits("LCR", "DLAB");
        registers.write("LCR", lineControl);
        int divisor = registers.divisor();
        long enables = registers.read("IER");
        long modem = registers.read("MCR");
        boolean fifos = registers.isSet("IIR", "FIFOES");
        return () -> {
            registers.setLine(divisor, lineControl);
            registers.setFifos(fifos);
            registers.write("IER", enables);
            registers.write("MCR", modem);
        };
    }

    private void apply(Settings settings, long modem) {
        registers.write("MCR", modem);
        registers.setLine(settings.rate().divisor(), registers.encode(settings.frame()));
        registers.setFifos(true);
        registers.write("IER", registers.bits("IER", "UUE"));
    }

    private void awaitTransmitter(String flag, int handedOver, BooleanSupplier listener) {
        boolean ready = pmmr.deadline(DRAINING).await(() -> {
            int taken = 0;
            while (taken < MOST_AT_ONCE && listener.getAsBoolean()) {
                taken++;
            }
            return lineStatus(flag);
        });
        if (!ready) {
            throw new DeadlineException(name() + " has sent nothing for " + Numbers.time(DRAINING) + ", after taking "
                    + Numbers.size(handedOver) + ": it is off or faulty, or flow control holds it. 'iopctl uart set'"
                    + " sets it up anew");
        }
    }

    /** Each read of LSR clears its error bits (p673), so every one goes through here. */
    private boolean lineStatus(String flag) {
        long status = registers.read("LSR");
        for (LineError error : LineError.values()) {
            if (registers.field("LSR", error.statusField).isSet(status)) {
                errors.add(error);
            }
        }
        return registers.field("LSR", flag).isSet(status);
    }

    private void admitWrites() {
        if (number == TRANSPORT_UNIT) {
            pmmr.admitTransportUnit(name());
        }
        pmmr.gate().admit();
    }
}
