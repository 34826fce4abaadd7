package io.iopctl.internal.os;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;

/** The C library through JNA. C's long, size_t and off_t are Java's long on the supported architectures. */
class JnaProvider implements Provider {
    private final Variadic variadic = Native.load(Platform.C_LIBRARY_NAME, Variadic.class);

    JnaProvider() {
        Native.register(Direct.class, Platform.C_LIBRARY_NAME);
    }

    @Override
    public Memory adopt(long address, long size) {
        return new BufferMemory(this, address, size);
    }

    @Override
    public int open(byte[] path, int flags) {
        return (int) orErrno(variadic.open(path, flags));
    }

    @Override
    public int ioctl(int fd, long request, long value) {
        return (int) orErrno(variadic.ioctl(fd, request, value));
    }

    @Override
    public int ioctl(int fd, long request, byte[] argument) {
        return (int) orErrno(variadic.ioctl(fd, request, argument));
    }

    @Override
    public int close(int fd) {
        return (int) orErrno(Direct.close(fd));
    }

    @Override
    public long read(int fd, byte[] buffer) {
        return orErrno(Direct.read(fd, buffer, buffer.length));
    }

    @Override
    public long write(int fd, byte[] buffer) {
        return orErrno(Direct.write(fd, buffer, buffer.length));
    }

    @Override
    public long pread(int fd, byte[] buffer, long offset) {
        return orErrno(Direct.pread(fd, buffer, buffer.length, offset));
    }

    @Override
    public long pwrite(int fd, byte[] buffer, long offset) {
        return orErrno(Direct.pwrite(fd, buffer, buffer.length, offset));
    }

    @Override
    public int eventfd(int flags) {
        return (int) orErrno(Direct.eventfd(0, flags));
    }

    @Override
    public int poll(byte[] pollfds, long count, int timeoutMillis) {
        return (int) orErrno(Direct.poll(pollfds, count, timeoutMillis));
    }

    @Override
    public long mmap(long address, long size, int protection, int flags, int fd, long offset) {
        return orErrno(Direct.mmap(address, size, protection, flags, fd, offset));
    }

    @Override
    public int munmap(long address, long size) {
        return (int) orErrno(Direct.munmap(address, size));
    }

    @Override
    public int getpagesize() {
        return (int) orErrno(Direct.getpagesize());
    }

    @Override
    public int socket(int domain, int type) {
        return (int) orErrno(Direct.socket(domain, type, 0));
    }

    @Override
    public int bind(int fd, byte[] address) {
        return (int) orErrno(Direct.bind(fd, address, address.length));
    }

    @Override
    public int listen(int fd, int backlog) {
        return (int) orErrno(Direct.listen(fd, backlog));
    }

    @Override
    public int accept4(int fd, int flags) {
        return (int) orErrno(Direct.accept4(fd, 0L, 0L, flags));
    }

    @Override
    public int connect(int fd, byte[] address) {
        return (int) orErrno(Direct.connect(fd, address, address.length));
    }

    @Override
    public long recvmsg(int fd, byte[] msghdr, int flags) {
        return orErrno(Direct.recvmsg(fd, msghdr, flags));
    }

    @Override
    public long sendmsg(int fd, byte[] msghdr, int flags) {
        return orErrno(Direct.sendmsg(fd, msghdr, flags));
    }

    private static long orErrno(long result) {
        return result == -1 ? -Native.getLastError() : result;
    }

    /** Direct mapping cannot make a variadic call. */
    interface Variadic extends Library {
        int open(byte[] path, int flags, Object... mode);

        int ioctl(int fd, long request, Object... argument);
    }

    private static final class Direct {
        static native int close(int fd);

        static native long read(int fd, byte[] buffer, long count);

        static native long write(int fd, byte[] buffer, long count);

        static native long pread(int fd, byte[] buffer, long count, long offset);

        static native long pwrite(int fd, byte[] buffer, long count, long offset);

        static native int eventfd(int initial, int flags);

        static native int poll(byte[] pollfds, long count, int timeout);

        static native long mmap(long address, long size, int protection, int flags, int fd, long offset);

        static native int munmap(long address, long size);

        static native int getpagesize();

        static native int socket(int domain, int type, int protocol);

        static native int bind(int fd, byte[] address, int length);

        static native int listen(int fd, int backlog);

        static native int accept4(int fd, long address, long length, int flags);

        static native int connect(int fd, byte[] address, int length);

        static native long recvmsg(int fd, byte[] msghdr, int flags);

        static native long sendmsg(int fd, byte[] msghdr, int flags);
    }
}
