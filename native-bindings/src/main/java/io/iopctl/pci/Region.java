package io.iopctl.pci;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;

/**
 * An address range of a device, such as configuration space or a BAR.
 *
 * <p>Each call is exactly one little-endian bus access of that width. Values are unsigned. A misaligned, out-of-range
 * or too-wide request throws {@link io.iopctl.error.BadInputException}, and use after the function is closed throws
 * {@link IllegalStateException}.
 */
public interface Region {
    /** How a user names it: {@code cfg}, {@code bar0}. */
    String name();

    long size();

    long read(long offset, Width width);

    void write(long offset, Width width, long value);

    default int read32(long offset) {
        return (int) read(offset, Width.DWORD);
    }

    default void write32(long offset, int value) {
        write(offset, Width.DWORD, Integer.toUnsignedLong(value));
    }

    /** Reads consecutive words upwards, one access each. A region that checks what it reads may do so once for all. */
    default void readAll(long offset, Width width, long[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = read(offset + (long) i * width.bytes(), width);
        }
    }

    /** Refuses an access that is misaligned or out of range. */
    default void checkAccess(long offset, Width width) {
        if (offset < 0 || offset > size() - width.bytes()) {
            throw new BadInputException(
                    name() + ":" + Hex.of(offset) + " is out of range: " + name() + " has " + Numbers.size(size()));
        }
        if ((offset & (width.bytes() - 1)) != 0) {
            throw new BadInputException(name() + ":" + Hex.of(offset) + " is not aligned for a " + width.bits()
                    + "-bit access: use a multiple of " + width.bytes() + ", or a narrower width");
        }
    }
}
