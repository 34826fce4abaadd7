package io.iopctl.driver.internal;

import io.iopctl.error.BadInputException;
import io.iopctl.error.RefusedException;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Flag;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Side;

/** A register of the map, tied to the place where it is reached. Each read or write is one bus access. */
public final class RegisterHandle {
    private final Register register;
    private final Region region;
    private final long offset;
    private final Side side;
    private final Width width;
    private final int shift;

    public RegisterHandle(Register register, Region region, long offset, Side side) {
        this.register = register;
        this.region = region;
        this.side = side;
        // No bus has a 24-bit access, so the class code is read with the byte beside it.
        boolean threeBytes = register.bytes() == 3;
        this.width = threeBytes ? Width.DWORD : Width.ofBits(register.width());
        this.offset = threeBytes ? offset & -Integer.BYTES : offset;
        this.shift = (int) (offset - this.offset) * Byte.SIZE;
    }

    public Register register() {
        return register;
    }

    public Region region() {
        return region;
    }

    /** Where the access goes in {@link #region()}. */
    public long offset() {
        return offset;
    }

    public Width width() {
        return width;
    }

    /** Whose access rules hold at this place. */
    public Side side() {
        return side;
    }

    public long read() {
        return (region.read(offset, width) >>> shift) & register.mask();
    }

    public long read(Field field) {
        return field.extract(read());
    }

    public int read32() {
        return (int) read();
    }

    public void write(long value) {
        if (register.width() != width.bits()) {
            throw new BadInputException(register.name() + " has 24 bits, and no single access writes just those;"
                    + " write its bytes by address");
        }
        region.write(offset, width, value);
    }

    public void write32(int value) {
        write(Integer.toUnsignedLong(value));
    }

    /**
     * Reads the register and writes it back with one field changed. Bits that a 1 would clear or set are written as 0,
     * so the neighbours keep their state.
     *
     * @return the register's value before
     */
    public long write(Field field, long value) {
        long placed = field.place(value);
        if (register.has(Flag.READ_EFFECT)) {
            throw new RefusedException("cannot write " + field.name() + " alone: that takes a read of "
                    + register.name() + ", and reading it has an effect. Write the whole register");
        }
        long before = read();
        write((before & ~register.bitsActingOnOne(side) & ~field.mask()) | placed);
        return before;
    }
}
