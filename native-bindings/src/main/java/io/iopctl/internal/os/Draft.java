package io.iopctl.internal.os;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * A file's next contents, under a hidden name until they are published, so that a full disk or a kill costs nothing of
 * the earlier file. An interrupt does not disturb it.
 */
public final class Draft implements Closeable {
    private static final int PIECE_BYTES = 256 << 10;

    private final Path file;
    private final boolean inPlace;
    private Path current;
    private @Nullable OutputStream out;
    private @Nullable AsynchronousFileChannel syncing;

    private Draft(Path file, Path current, @Nullable OutputStream out) {
        this.file = file;
        this.current = current;
        inPlace = current.equals(file);
        this.out = out;
    }

    /** For a file of iopctl's own. A link in its place is replaced, never followed. */
    public static Draft of(Path file) throws IOException {
        Path hidden = file.resolveSibling(
                "." + file.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        // A killed process may have had this ID, as is usual in a container.
        Files.deleteIfExists(hidden);
        return new Draft(file, hidden, Files.newOutputStream(hidden, StandardOpenOption.CREATE_NEW));
    }

    /** For a name that the user gave. A pipe or a device is written in place, and a link keeps pointing at its file. */
    public static Draft ofUserFile(Path named) throws IOException {
        if (!Files.exists(named)) {
            return of(named);
        }
        if (Files.isDirectory(named)) {
            throw new FileSystemException(named.toString(), null, "it is a folder");
        }
        if (!Files.isRegularFile(named) || isOwnDescriptor(named)) {
            return new Draft(named, named, null);
        }
        if (!Files.isWritable(named)) {
            throw new AccessDeniedException(named.toString());
        }
        return of(named.toRealPath());
    }

    /** Waits until a file's or a folder's name is on the disk. */
    public static void syncNameOf(Path path) throws IOException {
        try (AsynchronousFileChannel folder = toSync(path.toAbsolutePath().resolveSibling("."))) {
            folder.force(true);
        }
    }

    /** Unbuffered. It stays open across {@link #publish}. */
    public OutputStream stream() throws IOException {
        if (out == null) {
            // Only now, as opening a pipe waits for its reader. The shell may have opened standard output with >>.
            out = Files.newOutputStream(file, StandardOpenOption.APPEND);
        }
        return out;
    }

    /** Waits until what was written is on the disk. Not for a pipe. */
    public void sync() throws IOException {
        if (syncing == null) {
            syncing = toSync(current);
        }
        syncing.force(true);
    }

    /** Takes the earlier file's place. */
    public void publish() throws IOException {
        if (!current.equals(file)) {
            current = Files.move(current, file, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    /** Waits until the published name is on the disk. */
    public void syncName() throws IOException {
        if (!inPlace) {
            syncNameOf(file);
        }
    }

    /** Writes the last bytes and publishes. It closes first, as that is when a network disk reports being full. */
    public void finish(byte[] rest) throws IOException {
        try (OutputStream closing = stream()) {
            // In pieces, as each is first copied to native memory.
            for (int at = 0; at < rest.length; at += PIECE_BYTES) {
                closing.write(rest, at, Math.min(PIECE_BYTES, rest.length - at));
            }
        }
        publish();
    }

    /** Removes the draft unless it was published. */
    @Override
    @SuppressWarnings("try")
    public void close() throws IOException {
        try (Closeable written = out;
                Closeable synced = syncing) {
            if (!current.equals(file)) {
                Files.deleteIfExists(current);
            }
        }
    }

    /** An asynchronous channel, because an interrupt would close an ordinary one and fail the sync. */
    private static AsynchronousFileChannel toSync(Path path) throws IOException {
        return AsynchronousFileChannel.open(path, StandardOpenOption.READ);
    }

    private static boolean isOwnDescriptor(Path named) {
        return named.toString().matches("/dev/(stdout|stderr|fd/\\d+)|/proc/self/fd/\\d+");
    }
}
