package io.iopctl.error;

/** The device, or the host that it sits in, did not do what was asked. */
public class DeviceException extends IopException {
    private static final long serialVersionUID = 1L;

    public DeviceException(String message) {
        super(message, null);
    }

    public DeviceException(String message, Throwable cause) {
        super(message, cause);
    }
}
