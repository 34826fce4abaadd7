package io.iopctl.driver.sdma;

import io.iopctl.error.DeviceException;

/** A transfer failed or did not end. */
public final class SdmaException extends DeviceException {
    private static final long serialVersionUID = 1L;

    private final Channel channel;
    private final boolean hung;

    SdmaException(Channel channel, boolean hung, String message) {
        super(message);
        this.channel = channel;
        this.hung = hung;
    }

    public Channel channel() {
        return channel;
    }

    /** Whether the channel never finished, rather than finishing with an error. */
    public boolean hung() {
        return hung;
    }
}
