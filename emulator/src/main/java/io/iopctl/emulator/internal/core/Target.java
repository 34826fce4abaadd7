package io.iopctl.emulator.internal.core;

/**
 * Something that answers on the internal bus. An access is one aligned dword; {@code lanes} has 0xFF in each byte that
 * takes part. A target that cannot serve it throws {@link BusAbort}.
 */
public interface Target {
    int ALL_LANES = -1;

    boolean claims(long address);

    int read(long address, int lanes);

    void write(long address, int lanes, int value);

    /** Whether it takes more than one dword in an access. */
    default boolean takesBursts(long address) {
        return false;
    }

    /** Whether an access can give another unit work. Plain memory says no, which keeps it fast. */
    default boolean hasSideEffects() {
        return true;
    }

    /** Whether a read of this address can. A register that drivers poll says no, which keeps that fast. */
    default boolean readHasSideEffects(long address) {
        return hasSideEffects();
    }

    /** The lanes of an access of 1, 2 or 4 bytes. */
    static int lanes(long address, int bytes) {
        return (ALL_LANES >>> (Integer.SIZE - Byte.SIZE * bytes)) << shift(address);
    }

    /** The bit of its dword where the byte at an address starts. */
    static int shift(long address) {
        return Byte.SIZE * (int) (address % Integer.BYTES);
    }

    static long dwordOf(long address) {
        return address & -Integer.BYTES;
    }
}
