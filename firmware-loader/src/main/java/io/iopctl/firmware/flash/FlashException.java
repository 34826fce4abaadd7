package io.iopctl.firmware.flash;

import io.iopctl.error.DeviceException;
import io.iopctl.internal.text.Hex;

/** The chip failed at an address. */
public final class FlashException extends DeviceException {
    private static final long serialVersionUID = 1L;

    private final Kind kind;
    private final long offset;

    /** What went wrong. */
    public enum Kind {
        LOW_VOLTAGE("the programming voltage is too low; check VPP and any write-protect jumper"),
        LOCKED("the block is locked"),
        ERASE("the chip reports an erase error; the block may be worn out"),
        PROGRAM("the chip reports a program error; the block may be worn out"),
        SEQUENCE("the chip did not accept the command sequence; a core may be using it, or the bus altered a write"),
        NO_ANSWER("the status reads as all ones, which is no valid answer"),
        TIMEOUT("the chip stayed busy for longer than its own limit"),
        MISMATCH("it reads back wrong");

        private final String explanation;

        Kind(String explanation) {
            this.explanation = explanation;
        }
    }

    /** The action reads as in "erasing"; the detail is what the chip showed. */
    FlashException(Kind kind, String action, long offset, String detail) {
        super(action + " flash:" + Hex.of(offset) + " failed: " + kind.explanation + " (" + detail + ")");
        this.kind = kind;
        this.offset = offset;
    }

    public Kind kind() {
        return kind;
    }

    public long offset() {
        return offset;
    }
}
