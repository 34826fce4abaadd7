package io.iopctl.pci.testing;

import io.iopctl.internal.linux.Host;
import io.iopctl.internal.os.Binding;
import io.iopctl.internal.os.Errno;
import io.iopctl.internal.os.Kernel;
import io.iopctl.internal.os.SystemCalls;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;

/**
 * Passes calls on to the real kernel, logs them as a verb and a file name ({@code "mmap resource0"}), and fails those
 * that a test names. Subclasses give ordinary files the behaviour of special ones.
 */
public class FakeKernel implements SystemCalls {
    public final List<String> log = Collections.synchronizedList(new ArrayList<>());
    public final Map<Integer, Path> openFiles = new ConcurrentHashMap<>();

    protected final SystemCalls real;

    private final Kernel kernel;
    private final Map<String, Long> results = new ConcurrentHashMap<>();

    public FakeKernel(Binding binding) {
        real = binding.kernel().calls();
        kernel = binding.kernel().with(this);
    }

    /** A host whose files are under {@code root}, and which the back ends take for real. */
    public Host host(Path root) {
        return new Host(root, root.resolve("dev"), root.resolve("run"), false, () -> kernel);
    }

    /** Makes the next such call fail. */
    public void fail(String call, Errno errno) {
        answer(call, -errno.number());
    }

    public void answer(String call, long result) {
        results.put(call, result);
    }

    protected long intercept(String call, LongSupplier action) {
        log.add(call);
        Long result = results.remove(call);
        return result == null ? action.getAsLong() : result;
    }

    protected int track(long fd, Path file) {
        if (fd >= 0) {
            openFiles.put((int) fd, file);
        }
        return (int) fd;
    }

    protected String nameOf(int fd) {
        return fd < 0 ? "memory" : openFiles.get(fd).getFileName().toString();
    }

    @Override
    public int open(byte[] path, int flags) {
        Path file = Path.of(new String(path, 0, path.length - 1, StandardCharsets.UTF_8));
        return track(intercept("open " + file.getFileName(), () -> real.open(path, flags)), file);
    }

    @Override
    public int close(int fd) {
        log.add("close " + nameOf(fd));
        openFiles.remove(fd);
        return real.close(fd);
    }

    @Override
    public int ioctl(int fd, long request, long value) {
        return real.ioctl(fd, request, value);
    }

    @Override
    public int ioctl(int fd, long request, byte[] argument) {
        return real.ioctl(fd, request, argument);
    }

    @Override
    public long read(int fd, byte[] buffer) {
        return real.read(fd, buffer);
    }

    @Override
    public long write(int fd, byte[] buffer) {
        return real.write(fd, buffer);
    }

    @Override
    public long pread(int fd, byte[] buffer, long offset) {
        return intercept("read " + nameOf(fd), () -> real.pread(fd, buffer, offset));
    }

    @Override
    public long pwrite(int fd, byte[] buffer, long offset) {
        return intercept("write " + nameOf(fd), () -> store(fd, buffer, offset));
    }

    protected long store(int fd, byte[] buffer, long offset) {
        return real.pwrite(fd, buffer, offset);
    }

    @Override
    public int eventfd(int flags) {
        return track(intercept("eventfd", () -> real.eventfd(flags)), Path.of("eventfd"));
    }

    @Override
    public int poll(byte[] pollfds, long count, int timeoutMillis) {
        return real.poll(pollfds, count, timeoutMillis);
    }

    @Override
    public long mmap(long address, long size, int protection, int flags, int fd, long offset) {
        return intercept("mmap " + nameOf(fd), () -> real.mmap(address, size, protection, flags, fd, offset));
    }

    @Override
    public int munmap(long address, long size) {
        return real.munmap(address, size);
    }

    @Override
    public int getpagesize() {
        return real.getpagesize();
    }
}
