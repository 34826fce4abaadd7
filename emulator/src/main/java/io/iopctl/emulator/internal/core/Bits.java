package io.iopctl.emulator.internal.core;

import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;

/** A field of a live register, as its own unit sees it: no access rule applies. */
public record Bits(Reg register, int mask) {
    public int get() {
        return inPlace() >>> lsb();
    }

    /** The field's bits where they stand, as an address field is used. */
    public int inPlace() {
        return register.get() & mask;
    }

    /** An address field as an unsigned number. */
    public long address() {
        return Integer.toUnsignedLong(inPlace());
    }

    public boolean isSet() {
        return inPlace() != 0;
    }

    public boolean isIn(int registerValue) {
        return (registerValue & mask) != 0;
    }

    /** Keeps the low bits of a value that is too wide, as a counter does. */
    public void set(int value) {
        register.set(insert(register.stored(), value));
    }

    public void raise() {
        set(-1);
    }

    public void clear() {
        set(0);
    }

    public int insert(int registerValue, int value) {
        return (registerValue & ~mask) | ((value << lsb()) & mask);
    }

    /** See {@link Reg#preset}. */
    public void preset(int value) {
        register.preset(mask, value << lsb());
    }

    /** Makes this a flag that shows a condition, and that no write changes. */
    public void follow(BooleanSupplier condition) {
        readOnly();
        register.show(value -> condition.getAsBoolean() ? value | mask : value & ~mask);
    }

    /** Makes this a field that shows a number, and that no write changes. */
    public void show(IntSupplier number) {
        readOnly();
        register.show(value -> insert(value, number.getAsInt()));
    }

    public void readOnly() {
        register.readOnly(mask);
    }

    public int lsb() {
        return Integer.numberOfTrailingZeros(mask);
    }
}
