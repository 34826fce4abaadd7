package io.iopctl.cli;

import io.iopctl.cli.session.ReaderGoneException;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import java.io.OutputStream;

/** Stops the command when its output cannot be written. A PrintWriter would swallow that, and report success. */
final class FailFastStream extends OutputStream {
    private final OutputStream target;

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
                throw new ReaderGoneException();
            }
            throw new DeviceException("cannot write to standard output: " + UserFiles.reason(e), e);
        }
    }
}
