package io.iopctl.error;

import io.iopctl.internal.Internal;

/** An argument or an input file is wrong. The request did not reach the device. */
public class BadInputException extends IopException {
    private static final long serialVersionUID = 1L;

    public BadInputException(String message) {
        super(message, null);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }

    /**
     * A fault on a line of a text file, counted from 1.
     *
     * @hidden
     */
    @Internal
    public static BadInputException at(String file, int line, String reason) {
        return new BadInputException(file + ":" + line + ": " + reason);
    }
}
