package io.iopctl.emulator.internal.vfiouser;

import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.UserFiles;
import io.iopctl.pci.Width;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** A line for each access that the device saw. Each is written at once, so a reader is never behind the guest. */
final class AccessLog implements AutoCloseable {
    private static final String VERSION_LINE = "iopctl-access-log 1\n";

    private final Path path;
    private final OutputStream out;

    AccessLog(Path path) {
        this.path = path;
        try {
            Files.writeString(path, VERSION_LINE);
            // Unlike a channel, this stream is not closed by an interrupt.
            out = new FileOutputStream(path.toFile(), true);
        } catch (IOException e) {
            throw new BadInputException(cannotWrite(e), e);
        }
    }

    void add(boolean write, String region, long offset, Width width, long value) {
        String line = (write ? "write " : "read ") + region + " " + Hex.of(offset) + " " + width.bits() + " "
                + width.hex(value) + "\n";
        try {
            out.write(line.getBytes(StandardCharsets.US_ASCII));
        } catch (IOException e) {
            throw new DeviceException(cannotWrite(e), e);
        }
    }

    @Override
    public void close() {
        try {
            out.close();
        } catch (IOException e) {
            throw new DeviceException(cannotWrite(e), e);
        }
    }

    private String cannotWrite(IOException e) {
        return "cannot write the access log " + path + ": " + UserFiles.reason(e);
    }
}
