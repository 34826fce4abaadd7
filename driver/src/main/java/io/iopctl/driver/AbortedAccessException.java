package io.iopctl.driver;

import io.iopctl.error.DeviceException;
import io.iopctl.internal.Internal;

/** The device is there, but ended one access with an error instead of data. */
public final class AbortedAccessException extends DeviceException {
    private static final long serialVersionUID = 1L;

    /** @hidden */
    @Internal
    public AbortedAccessException(String message) {
        super(message);
    }
}
