package io.iopctl.internal.os;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

/** The C library through {@code java.lang.foreign}. */
final class ForeignProvider implements Provider {
    private final CFunction open = new CFunction("open", JAVA_INT, ADDRESS, JAVA_INT).variadicFrom(2);
    private final CFunction ioctlValue =
            new CFunction("ioctl", JAVA_INT, JAVA_INT, JAVA_LONG, JAVA_LONG).variadicFrom(2);
    private final CFunction ioctlPointer =
            new CFunction("ioctl", JAVA_INT, JAVA_INT, JAVA_LONG, ADDRESS).variadicFrom(2);
    private final CFunction close = new CFunction("close", JAVA_INT, JAVA_INT);
    private final CFunction read = new CFunction("read", JAVA_LONG, JAVA_INT, ADDRESS, JAVA_LONG);
    private final CFunction write = new CFunction("write", JAVA_LONG, JAVA_INT, ADDRESS, JAVA_LONG);

    private final CFunction pwrite = new CFunction("pwrite", JAVA_LONG, JAVA_INT, ADDRESS, JAVA_LONG, JAVA_LONG);
    private final CFunction eventfd = new CFunction("eventfd", JAVA_INT, JAVA_INT, JAVA_INT);
    private final CFunction poll = new CFunction("poll", JAVA_INT, ADDRESS, JAVA_LONG, JAVA_INT);
    private final CFunction mmap =
            new CFunction("mmap", JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_INT, JAVA_INT, JAVA_INT, JAVA_LONG);
    private final CFunction munmap = new CFunction("munmap", JAVA_INT, JAVA_LONG, JAVA_LONG);
    private final CFunction getpagesize = new CFunction("getpagesize", JAVA_INT);
    private final CFunction socket = new CFunction("socket", JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT);
    private final CFunction bind = new CFunction("bind", JAVA_INT, JAVA_INT, ADDRESS, JAVA_INT);
    private final CFunction listen = new CFunction("listen", JAVA_INT, JAVA_INT, JAVA_INT);
    private final CFunction accept4 = new CFunction("accept4", JAVA_INT, JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_INT);
    private final CFunction connect = new CFunction("connect", JAVA_INT, JAVA_INT, ADDRESS, JAVA_INT);
    private final CFunction recvmsg = new CFunction("recvmsg", JAVA_LONG, JAVA_INT, ADDRESS, JAVA_INT);
    private final CFunction sendmsg = new CFunction("sendmsg", JAVA_LONG, JAVA_INT, ADDRESS, JAVA_INT);

    @Override
    public Memory adopt(long address, long size) {
        return new SegmentMemory(address, size, () -> munmap(address, size));
    }

    @Override
    public int open(byte[] path, int flags) {
        return (int) open.call(path, flags);
    }

    @Override
    public int ioctl(int fd, long request, long value) {
        return (int) ioctlValue.call(fd, request, value);
    }

    @Override
    public int ioctl(int fd, long request, byte[] argument) {
        return (int) ioctlPointer.call(fd, request, argument);
    }

    @Override
    public int close(int fd) {
        return (int) close.call(fd);
    }

    @Override
    public long read(int fd, byte[] buffer) {
        return read.call(fd, buffer, buffer.length);
    }

    @Override
    public long write(int fd, byte[] buffer) {
        return write.call(fd, buffer, buffer.length);
    }

    @Override
    public long pread(int fd, byte[] buffer, long offset) {
        return Pread.call(fd, buffer, offset);
    }

    @Override
    public long pwrite(int fd, byte[] buffer, long offset) {
        return pwrite.call(fd, buffer, buffer.length, offset);
    }

    @Override
    public int eventfd(int flags) {
        return (int) eventfd.call(0, flags);
    }

    @Override
    public int poll(byte[] pollfds, long count, int timeoutMillis) {
        return (int) poll.call(pollfds, count, timeoutMillis);
    }

    @Override
    public long mmap(long address, long size, int protection, int flags, int fd, long offset) {
        return mmap.call(address, size, protection, flags, fd, offset);
    }

    @Override
    public int munmap(long address, long size) {
        return (int) munmap.call(address, size);
    }

    @Override
    public int getpagesize() {
        return (int) getpagesize.call();
    }

    @Override
    public int socket(int domain, int type) {
        return (int) socket.call(domain, type, 0);
    }

    @Override
    public int bind(int fd, byte[] address) {
        return (int) bind.call(fd, address, address.length);
    }

    @Override
    public int listen(int fd, int backlog) {
        return (int) listen.call(fd, backlog);
    }

    @Override
    public int accept4(int fd, int flags) {
        return (int) accept4.call(fd, 0L, 0L, flags);
    }

    @Override
    public int connect(int fd, byte[] address) {
        return (int) connect.call(fd, address, address.length);
    }

    @Override
    public long recvmsg(int fd, byte[] msghdr, int flags) {
        return recvmsg.call(fd, msghdr, flags);
    }

    @Override
    public long sendmsg(int fd, byte[] msghdr, int flags) {
        return sendmsg.call(fd, msghdr, flags);
    }
}
