package io.iopctl.pci;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;

/** The size of one bus access. */
public enum Width {
    BYTE(8),
    WORD(16),
    DWORD(32),
    QWORD(64);

    private final int bits;

    Width(int bits) {
        this.bits = bits;
    }

    public static Width ofBits(int bits) {
        return switch (bits) {
            case 8 -> BYTE;
            case 16 -> WORD;
            case 32 -> DWORD;
            case 64 -> QWORD;
            default -> throw new BadInputException("an access is 8, 16, 32 or 64 bits wide, not " + bits);
        };
    }

    public int bits() {
        return bits;
    }

    public int bytes() {
        return bits / Byte.SIZE;
    }

    /** The largest value, which is also what a device that does not answer reads as. */
    public long allOnes() {
        return -1L >>> (Long.SIZE - bits);
    }

    /** The value in hexadecimal, with all of this width's digits. */
    public String hex(long value) {
        return Hex.of(value, 2 * bytes());
    }

    /** Refuses a value that is too wide. */
    public void checkFits(long value) {
        if ((value & ~allOnes()) != 0) {
            throw new BadInputException(Hex.of(value) + " does not fit in " + bits + " bits");
        }
    }
}
