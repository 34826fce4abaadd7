package io.iopctl.internal.os;

/**
 * The C library's calls for files and memory, under their own names.
 *
 * <p>A failure returns minus errno. An array stands for a pointer, and gets whatever the call wrote there.
 */
public interface SystemCalls {
    int open(byte[] path, int flags);

    int close(int fd);

    int ioctl(int fd, long request, long value);

    int ioctl(int fd, long request, byte[] argument);

    long read(int fd, byte[] buffer);

    long write(int fd, byte[] buffer);

    long pread(int fd, byte[] buffer, long offset);

    long pwrite(int fd, byte[] buffer, long offset);

    int eventfd(int flags);

    int poll(byte[] pollfds, long count, int timeoutMillis);

    long mmap(long address, long size, int protection, int flags, int fd, long offset);

    int munmap(long address, long size);

    int getpagesize();
}
