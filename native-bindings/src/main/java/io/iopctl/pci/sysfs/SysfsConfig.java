package io.iopctl.pci.sysfs;

import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.linux.Attempt;
import io.iopctl.internal.linux.ConfigHeader;
import io.iopctl.internal.linux.DeviceFolder;
import io.iopctl.internal.linux.FileRegion;
import io.iopctl.internal.os.Descriptor;
import io.iopctl.internal.os.Errno;
import io.iopctl.internal.os.Struct;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.UserFiles;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The {@code config} file. Reads are plain Java, so that inspecting needs no binding and no right to write. A
 * RandomAccessFile makes one call for each read and, unlike a channel, survives an interrupt.
 */
final class SysfsConfig implements Region, AutoCloseable {
    private static final String NO_EXTENDED_SPACE = "there is no extended configuration space: that needs PCI Express"
            + " or PCI-X 266/533, all the way from the host";

    private final String device;
    private final DeviceFolder folder;
    private final RandomAccessFile reader;
    private long size = -1;
    private boolean unprivileged;
    private @Nullable FileRegion writer;
    private boolean closed;

    SysfsConfig(String device, DeviceFolder folder) {
        this.device = device;
        this.folder = folder;
        Path file = folder.file("config");
        try {
            reader = new RandomAccessFile(file.toFile(), "r");
        } catch (IOException e) {
            String cure = Files.exists(file) && !Files.isReadable(file) ? "; run as root" : "";
            throw new DeviceException(device + ": cannot open " + UserFiles.reason(e) + cure, e);
        }
    }

    @Override
    public String name() {
        return "cfg";
    }

    @Override
    public synchronized long size() {
        if (size < 0) {
            checkOpen();
            size = measure();
        }
        return size;
    }

    @Override
    public synchronized long read(long offset, Width width) {
        checkOpen();
        checkAccess(offset, width);
        byte[] bytes = new byte[width.bytes()];
        if (!readAt(offset, bytes)) {
            throw new DeviceException(device + ": configuration space ends before " + Hex.of(offset));
        }
        return Struct.get(bytes, 0, bytes.length);
    }

    @Override
    public synchronized void write(long offset, Width width, long value) {
        checkOpen();
        checkAccess(offset, width);
        if (writer == null) {
            Attempt attempt = new Attempt(device, "write configuration space")
                    .needingRoot()
                    .on(Errno.EPERM, SysfsFunction.LOCKDOWN)
                    .on(Errno.EFBIG, NO_EXTENDED_SPACE);
            Descriptor file = attempt.get(() -> folder.kernel().openReadWrite(folder.file("config")));
            writer = new FileRegion(name(), file, 0, size(), attempt);
        }
        writer.write(offset, width, value);
    }

    @Override
    public synchronized void checkAccess(long offset, Width width) {
        FileRegion.refuse64Bits(name(), width);
        if (offset >= size() && (unprivileged || size() == ConfigHeader.CONVENTIONAL_SPACE)) {
            throw new BadInputException(device + ": cfg:" + Hex.of(offset) + " is out of range: "
                    + (unprivileged
                            ? "Linux shows other users only the first 64 bytes; run as root"
                            : NO_EXTENDED_SPACE));
        }
        Region.super.checkAccess(offset, width);
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (writer != null) {
            writer.file().close();
        }
        try {
            reader.close();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /**
     * Without privilege the file ends early though its length says otherwise, and only a read shows that. The read is
     * of the first capability's ID where there is one: other bytes past the header may react to being read.
     */
    private long measure() {
        try {
            long length = reader.length();
            if (length > ConfigHeader.SIZE) {
                byte[] pointer = new byte[1];
                readAt(ConfigHeader.FIRST_CAPABILITY, pointer);
                unprivileged = !readAt(Math.max(ConfigHeader.SIZE, pointer[0] & ConfigHeader.POINTER_MASK), pointer);
            }
            return unprivileged ? ConfigHeader.SIZE : length;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private boolean readAt(long offset, byte[] bytes) {
        try {
            reader.seek(offset);
            return reader.read(bytes) == bytes.length;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private DeviceException failure(IOException e) {
        String cause = Files.exists(folder.file("config")) ? UserFiles.reason(e) : "the function has been removed";
        return new DeviceException(device + ": cannot read configuration space: " + cause, e);
    }

    private void checkOpen() {
        if (closed) {
            throw new IllegalStateException(device + " is closed");
        }
    }
}
