package io.iopctl.internal.os;

import io.iopctl.error.DeviceException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.function.IntToLongFunction;

/**
 * An open file descriptor.
 *
 * <p>Use after close throws {@link IllegalStateException}. A close that races with a call takes effect when the call
 * ends, so the number cannot come to mean another file under it.
 */
public final class Descriptor implements AutoCloseable {
    private static final int PIECE_SIZE = 64 * 1024;

    private final Kernel kernel;
    private final SystemCalls calls;
    private final int fd;
    private final String name;
    private int users;
    private boolean closed;

    Descriptor(Kernel kernel, int fd, String name) {
        this.kernel = kernel;
        this.calls = kernel.calls();
        this.fd = fd;
        this.name = name;
    }

    /** The number, to put in a struct. */
    public int number() {
        return fd;
    }

    public int ioctl(long request, long value) {
        return (int) call("ioctl", open -> calls.ioctl(open, request, value));
    }

    public int ioctl(long request, byte[] argument) {
        return (int) call("ioctl", open -> calls.ioctl(open, request, argument));
    }

    /** One call. Returns how many bytes were read. */
    public int readAt(long offset, byte[] buffer) {
        return (int) call("read", open -> calls.pread(open, buffer, offset));
    }

    /** Reads {@code length} bytes, or up to the end of the file, in as many calls as that takes. */
    public byte[] readRange(long offset, long length) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        int count = -1;
        while (count != 0 && all.size() < length) {
            byte[] piece = new byte[(int) Math.min(PIECE_SIZE, length - all.size())];
            count = readAt(offset + all.size(), piece);
            all.write(piece, 0, count);
        }
        return all.toByteArray();
    }

    /** One call. Returns how many bytes were written. */
    public int writeAt(long offset, byte[] buffer) {
        return (int) call("write", open -> calls.pwrite(open, buffer, offset));
    }

    /** Adds one to an eventfd. */
    public void signal() {
        byte[] count = new byte[Long.BYTES];
        Struct.set(count, 0, count.length, 1);
        call("write", open -> calls.write(open, count));
    }

    /** Takes the count of an eventfd that does not block; 0 if it was not signalled. */
    public long takeSignals() {
        byte[] count = new byte[Long.BYTES];
        call("read", open -> {
            long result = calls.read(open, count);
            return result == -Errno.EAGAIN.number() ? 0 : result;
        });
        return Struct.get(count, 0, count.length);
    }

    /** Maps part of the file, shared and writable. The mapping outlives the descriptor. */
    public Memory map(long offset, long size) {
        acquire();
        try {
            return kernel.map(size, Posix.MAP_SHARED, fd, offset, name);
        } finally {
            release();
        }
    }

    /** The file's size, and a key that is equal for all descriptors of one file. */
    public BasicFileAttributes attributes() {
        acquire();
        try {
            return Files.readAttributes(Path.of("/proc/self/fd/" + fd), BasicFileAttributes.class);
        } catch (IOException e) {
            throw new DeviceException("cannot examine " + name + " through /proc: " + e.getMessage(), e);
        } finally {
            release();
        }
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            closeIfIdle();
        }
    }

    Kernel kernel() {
        return kernel;
    }

    long call(String call, IntToLongFunction action) {
        acquire();
        try {
            long result;
            do {
                result = action.applyAsLong(fd);
            } while (result == -Errno.EINTR.number());
            return SystemCallException.check(result, call, name);
        } finally {
            release();
        }
    }

    synchronized void acquire() {
        if (closed) {
            throw new IllegalStateException(name + " is closed");
        }
        users++;
    }

    synchronized void release() {
        users--;
        closeIfIdle();
    }

    private void closeIfIdle() {
        if (closed && users == 0) {
            // Linux frees the number even when close fails, so there is nothing to retry.
            calls.close(fd);
        }
    }
}
