package io.iopctl.error;

/** This board, back end or register map cannot do what was asked. Nothing is broken, so a test skips. */
public class UnavailableException extends IopException {
    private static final long serialVersionUID = 1L;

    public UnavailableException(String message) {
        super(message, null);
    }
}
