package io.iopctl.driver.atu;

import io.iopctl.error.UnavailableException;

/** A window's registers did not keep what was written. The manual does not say whether a host may write them. */
public final class WindowsLockedException extends UnavailableException {
    private static final long serialVersionUID = 1L;

    WindowsLockedException(String device, String window) {
        super("the write to the registers of " + window + " did not hold: " + device + " does not let the host move"
                + " its windows. Only what firmware has mapped can be reached; 'iopctl atu map' shows that");
    }
}
