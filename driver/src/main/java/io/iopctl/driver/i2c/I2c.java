package io.iopctl.driver.i2c;

import io.iopctl.driver.internal.Pmmr;
import io.iopctl.error.CancelledException;
import io.iopctl.error.RefusedException;
import io.iopctl.internal.Internal;
import io.iopctl.internal.text.Hex;
import java.util.List;
import java.util.stream.IntStream;

/** One I2C unit as a bus master (p689 to p722). Its interrupts go to the core, so the host polls. */
public final class I2c {
    public static final int UNITS = 3;

    /** The addresses that the I2C specification leaves to devices run from here. */
    public static final int FIRST_ADDRESS = 0x08;

    public static final int LAST_ADDRESS = 0x77;

    private static final int TRANSPORT_UNIT = 0;

    private final Pmmr pmmr;
    private final I2cRegisters unit;
    private final boolean fast;

    /** @hidden */
    @Internal
    public I2c(Pmmr pmmr, int number) {
        this(pmmr, new I2cRegisters(pmmr, checkNumber(number)), false);
    }

    private I2c(Pmmr pmmr, I2cRegisters unit, boolean fast) {
        this.pmmr = pmmr;
        this.unit = unit;
        this.fast = fast;
    }

    /** @hidden */
    @Internal
    public static int checkNumber(int number) {
        return Pmmr.checkIndex("I2C bus", number, UNITS);
    }

    /** The same bus at 400 kbit/s rather than 100. */
    public I2c fast() {
        return new I2c(pmmr, unit, true);
    }

    public String name() {
        return unit.name();
    }

    /** @hidden */
    @Internal
    public boolean belongsToTransportCore() {
        return unit.number == TRANSPORT_UNIT;
    }

    /** The address at which the unit itself answers, and which it must never call. */
    public int ownAddress() {
        return unit.ownAddress();
    }

    /** The lines as soon as both are high, or as they are once traffic can no longer explain a low one. Only reads. */
    public Lines settledLines() {
        return pmmr.deadline(Transaction.PATIENCE).await(() -> unit.lines().isIdle())
                ? new Lines(true, true)
                : unit.lines();
    }

    /**
     * Refuses, without any access, unless the bus may be used.
     *
     * @hidden
     */
    @Internal
    public void admit() {
        if (belongsToTransportCore()) {
            pmmr.admitTransportUnit(name());
        }
        pmmr.gate().admitForReal("use " + name());
    }

    /**
     * Sends messages as one transfer, with a repeated START between them.
     *
     * @return the bytes of each read, in order
     * @throws I2cException after a NACK or lost arbitration, or on a stuck bus
     */
    public List<byte[]> transfer(List<Message> messages) {
        admit();
        CancelledException.throwIfInterrupted();
        int own = ownAddress();
        if (messages.stream().anyMatch(message -> message.address() == own)) {
            throw new RefusedException("refused to call " + Hex.of(own, 2) + ": it is the address of " + name()
                    + " itself, and calling it leaves the bus in an undefined state. ISAR" + unit.number + " sets it");
        }
        return new Transaction(pmmr, unit, fast).run(messages);
    }

    public void write(int address, byte... data) {
        transfer(List.of(Message.write(address, data)));
    }

    public byte[] read(int address, int length) {
        return transfer(List.of(Message.read(address, length))).get(0);
    }

    /** Writes a register's number or the like, and reads after a repeated START. */
    public byte[] read(int address, byte[] selector, int length) {
        return transfer(List.of(Message.write(address, selector), Message.read(address, length)))
                .get(0);
    }

    /** Whether a device answers a read of one byte. */
    public boolean probe(int address) {
        try {
            read(address, 1);
            return true;
        } catch (I2cException e) {
            if (e.reason() != I2cException.Reason.NO_DEVICE) {
                throw e;
            }
            return false;
        }
    }

    /** Probes a range of addresses, ends included, except the general call and the unit's own. */
    public List<Integer> scan(int first, int last) {
        admit();
        int own = ownAddress();
        return IntStream.rangeClosed(first, last)
                .filter(address -> address != 0 && address != own && probe(address))
                .boxed()
                .toList();
    }

    /**
     * Resets the unit, and clocks a device that holds SDA until it lets go.
     *
     * @return the clock pulses that it took; 0 if the reset was enough
     * @throws I2cException if a line stays low
     */
    public int recover() {
        admit();
        return new Recovery(pmmr, unit).run();
    }
}
