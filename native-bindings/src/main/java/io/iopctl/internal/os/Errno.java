package io.iopctl.internal.os;

import java.util.Arrays;
import java.util.Optional;

/** The error numbers that device access can meet. */
public enum Errno {
    EPERM(1, "not permitted"),
    ENOENT(2, "no such file"),
    EINTR(4, "interrupted"),
    EIO(5, "I/O error"),
    EBADF(9, "bad descriptor"),
    EAGAIN(11, "try again"),
    ENOMEM(12, "out of memory"),
    EACCES(13, "permission denied"),
    EFAULT(14, "bad address"),
    EBUSY(16, "busy"),
    EEXIST(17, "exists already"),
    ENODEV(19, "no such device"),
    EINVAL(22, "invalid argument"),
    EMFILE(24, "too many open files"),
    ENOTTY(25, "request not supported"),
    EFBIG(27, "past the end of the file"),
    ENOSPC(28, "no space left"),
    EROFS(30, "read-only file system"),
    EPIPE(32, "the other end has closed"),
    EADDRINUSE(98, "address in use"),
    ECONNRESET(104, "connection reset"),
    ETIMEDOUT(110, "timed out"),
    ECONNREFUSED(111, "nobody is listening");

    private final int number;
    private final String meaning;

    Errno(int number, String meaning) {
        this.number = number;
        this.meaning = meaning;
    }

    public int number() {
        return number;
    }

    static Optional<Errno> of(int number) {
        return Arrays.stream(values()).filter(errno -> errno.number == number).findFirst();
    }

    static String describe(int number) {
        return of(number).map(errno -> errno.meaning + " (" + errno + ")").orElse("errno " + number);
    }
}
