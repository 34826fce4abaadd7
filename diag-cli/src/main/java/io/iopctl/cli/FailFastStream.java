package io.iopctl.cli;

import io.iopctl.error.DeviceException;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import java.io.OutputStream;

/** Stops the command when its output cannot be written. A PrintWriter would swallow that, and report success. */
final class FailFastStream extends OutputStream {
    private final OutputStream target;

    /** The other end of a pipe has read enough, as {@code head} does. That deserves no message. */
    static final class ReaderGone extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    FailFastStream(OutputStream target) {
        this.target = target;
    }

    @Override
    public void write(int oneByte) {
        write(new byte[] {(byte) oneByte}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        try {
            target.write(bytes, offset, length);
            target.flush();
        } catch (IOException e) {
            if ("Broken pipe".equals(e.getMessage())) {
                throw new ReaderGone();
            }
            throw new DeviceException("cannot write to standard output: " + UserFiles.reason(e), e);
        }
    }
}
