package io.iopctl.internal.os;

import io.iopctl.error.DeviceException;
import java.util.Optional;

/** A system call failed. Callers that know what the error means there replace it with a cause and a cure. */
public final class SystemCallException extends DeviceException {
    private static final long serialVersionUID = 1L;
    private static final int LAST_ERRNO = 4095;

    private final int number;

    private SystemCallException(String call, String subject, int number) {
        super(call + " " + subject + ": " + Errno.describe(number));
        this.number = number;
    }

    /** Passes on the result of a call unless it is minus an errno. */
    static long check(long result, String call, String subject) {
        if (result < 0 && result >= -LAST_ERRNO) {
            throw new SystemCallException(call, subject, (int) -result);
        }
        return result;
    }

    /** Empty for a number that has no name here. */
    public Optional<Errno> errno() {
        return Errno.of(number);
    }

    public boolean is(Errno errno) {
        return number == errno.number();
    }
}
