package io.iopctl.error;

/** The device was still there, but what was waited for did not happen in time. */
public class DeadlineException extends DeviceException {
    private static final long serialVersionUID = 1L;

    public DeadlineException(String message) {
        super(message);
    }
}
