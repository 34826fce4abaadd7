package io.iopctl.driver.internal;

import io.iopctl.error.CancelledException;
import io.iopctl.error.DeviceException;
import io.iopctl.error.RefusedException;
import io.iopctl.internal.os.PrivateFolder;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** One writer per board. The kernel drops the lock when its holder dies, so it never goes stale. */
final class WriterLock implements AutoCloseable {
    private static final String FILE = "writer.lock";
    private static final int LONGEST_PID = 20;

    /** Closing any descriptor of a file drops the process's lock on it, so a second taker must not even open it. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;

    private WriterLock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    static WriterLock take(Path folder, String device) {
        try {
            // The real path, as two boards may name one folder in different ways.
            return takeOnce(PrivateFolder.create(folder).toRealPath().resolve(FILE), device);
        } catch (IOException e) {
            if (e instanceof ClosedByInterruptException) {
                CancelledException.throwIfInterrupted();
            }
            throw new DeviceException(
                    "cannot lock " + device + " for writing: " + folder.resolve(FILE) + ": " + UserFiles.reason(e), e);
        }
    }

    private static WriterLock takeOnce(Path file, String device) throws IOException {
        if (!HELD.add(file)) {
            throw busy(device, "another Board of this process");
        }
        try {
            return lock(file, device);
        } catch (IOException | RuntimeException e) {
            HELD.remove(file);
            throw e;
        }
    }

    private static WriterLock lock(Path file, String device) throws IOException {
        FileChannel channel = FileChannel.open(
                file,
                StandardOpenOption.CREATE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                LinkOption.NOFOLLOW_LINKS);
        try {
            if (channel.tryLock() == null) {
                throw busy(device, holder(channel));
            }
            channel.truncate(0)
                    .write(StandardCharsets.US_ASCII.encode(
                            ProcessHandle.current().pid() + "\n"));
            return new WriterLock(file, channel);
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw e;
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new DeviceException("cannot release " + file + ": " + UserFiles.reason(e), e);
        } finally {
            HELD.remove(file);
        }
    }

    /** The holder may not have written its ID yet. */
    private static String holder(FileChannel channel) throws IOException {
        ByteBuffer text = ByteBuffer.allocate(LONGEST_PID);
        channel.read(text);
        String id = StandardCharsets.US_ASCII.decode(text.flip()).toString().strip();
        return id.isEmpty() ? "another process" : "process " + id;
    }

    private static RefusedException busy(String device, String holder) {
        return new RefusedException("refused to change " + device + ": " + holder
                + " is writing to it, and a board has one writer at a time. Wait for it, or end it");
    }
}
