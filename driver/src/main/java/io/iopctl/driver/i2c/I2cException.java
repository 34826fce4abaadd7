package io.iopctl.driver.i2c;

import io.iopctl.error.DeviceException;

/** A transfer failed on the I2C bus. */
public final class I2cException extends DeviceException {
    private static final long serialVersionUID = 1L;

    private final Reason reason;

    /** What went wrong. */
    public enum Reason {
        /** Nothing acknowledged the address. */
        NO_DEVICE,
        /** The device acknowledged its address, but not a byte of data. */
        DATA_REFUSED,
        /** Another master won the bus. */
        ARBITRATION_LOST,
        /** A line stays low, or the bus or the unit stays busy. */
        STUCK
    }

    I2cException(Reason reason, String message) {
        super(message);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
