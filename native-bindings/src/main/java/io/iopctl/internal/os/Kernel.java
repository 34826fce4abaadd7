package io.iopctl.internal.os;

import static io.iopctl.internal.os.SystemCallException.check;

import io.iopctl.internal.text.Numbers;
import java.nio.file.Path;

/** Where descriptors and memory come from. Failures are {@link SystemCallException}s. */
public final class Kernel {
    private final SystemCalls calls;
    private final Provider provider;

    Kernel(SystemCalls calls, Provider provider) {
        this.calls = calls;
        this.provider = provider;
    }

    /** Loads the binding in use. */
    public static Kernel system() {
        return Binding.current().kernel();
    }

    public SystemCalls calls() {
        return calls;
    }

    /** The same binding over other calls, such as a test's. */
    public Kernel with(SystemCalls replacement) {
        return new Kernel(replacement, provider);
    }

    public int pageSize() {
        return calls.getpagesize();
    }

    public long roundUpToPages(long size) {
        return (size + pageSize() - 1) & -pageSize();
    }

    public Descriptor openReadOnly(Path file) {
        return open(file, Posix.O_RDONLY);
    }

    public Descriptor openReadWrite(Path file) {
        return open(file, Posix.O_RDWR);
    }

    /** Opens an existing file as a shell's {@code >} does. */
    public Descriptor openToReplace(Path file) {
        return open(file, Posix.O_WRONLY | Posix.O_TRUNC);
    }

    /** An eventfd whose reads do not block. */
    public Descriptor eventfd() {
        return adopt(check(calls.eventfd(Posix.EFD_CLOEXEC | Posix.EFD_NONBLOCK), "make", "an eventfd"), "eventfd");
    }

    /** Zeroed, page-aligned memory outside the heap. */
    public Memory allocate(long size) {
        return map(size, Posix.MAP_PRIVATE | Posix.MAP_ANONYMOUS, -1, 0, Numbers.size(size) + " of memory");
    }

    /** Takes over a descriptor that the kernel handed out. */
    public Descriptor adopt(long fd, String name) {
        return new Descriptor(this, (int) fd, name);
    }

    Memory map(long size, int flags, int fd, long offset, String subject) {
        long address = calls.mmap(0, size, Posix.PROT_READ | Posix.PROT_WRITE, flags, fd, offset);
        return provider.adopt(check(address, "mmap", subject), size);
    }

    SocketCalls sockets() {
        return provider;
    }

    private Descriptor open(Path file, int flags) {
        String name = file.toString();
        return adopt(check(calls.open(Posix.cString(file), flags | Posix.O_CLOEXEC), "open", name), name);
    }
}
