package io.iopctl.driver.access;

import io.iopctl.error.DeviceException;

/** The device is there, but ended one access with an error instead of data. */
public final class AbortedAccessException extends DeviceException {
    private static final long serialVersionUID = 1L;

    AbortedAccessException(String message) {
        super(message);
    }
}
