package io.iopctl.error;

/** A safety rule stopped the request before it reached the device. */
public class RefusedException extends IopException {
    private static final long serialVersionUID = 1L;

    public RefusedException(String message) {
        super(message, null);
    }
}
