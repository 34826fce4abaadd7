package io.iopctl.cli.session;

import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;

/** What the process returns. Scripts rely on these. */
public final class ExitCode {
    public static final int OK = 0;
    /** The board failed a check. */
    public static final int FAILED = 1;
    /** Bad usage or input; the device was not touched. */
    public static final int BAD_INPUT = 2;
    /** Refused, or a device or station error. */
    public static final int ERROR = 3;
    /** Interrupted, after clean-up. */
    public static final int INTERRUPTED = 130;

    private ExitCode() {}

    public static int of(Throwable failure) {
        if (failure instanceof CancelledException) {
            return INTERRUPTED;
        }
        return failure instanceof BadInputException ? BAD_INPUT : ERROR;
    }
}
