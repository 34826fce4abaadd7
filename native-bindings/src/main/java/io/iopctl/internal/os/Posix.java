package io.iopctl.internal.os;

import io.iopctl.internal.os.Struct.Member;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;

/** Constants and structs of the C library, which are the same on x86-64 and AArch64. */
final class Posix {
    static final int O_RDONLY = 0;
    static final int O_WRONLY = 1;
    static final int O_RDWR = 2;
    static final int O_TRUNC = 0x200;
    static final int O_CLOEXEC = 0x80000;
    static final int EFD_NONBLOCK = 0x800;
    static final int EFD_CLOEXEC = 0x80000;
    static final int PROT_READ = 1;
    static final int PROT_WRITE = 2;
    static final int MAP_SHARED = 1;
    static final int MAP_PRIVATE = 2;
    static final int MAP_FIXED = 0x10;
    static final int MAP_ANONYMOUS = 0x20;
    static final int MAP_NORESERVE = 0x4000;
    static final int POLLIN = 1;
    static final int POLLOUT = 4;
    static final int AF_UNIX = 1;
    static final int SOCK_STREAM = 1;
    static final int SOCK_CLOEXEC = 0x80000;
    static final int SOL_SOCKET = 1;
    static final int SCM_RIGHTS = 1;
    static final int MSG_CTRUNC = 8;
    static final int MSG_DONTWAIT = 0x40;
    static final int MSG_NOSIGNAL = 0x4000;
    static final int MSG_CMSG_CLOEXEC = 0x40000000;

    static final Struct POLLFD = new Struct("pollfd");
    static final Member POLL_FD = POLLFD.add("fd", 4);
    static final Member POLL_EVENTS = POLLFD.add("events", 2);
    static final Member POLL_REVENTS = POLLFD.add("revents", 2);

    static final Struct IOVEC = new Struct("iovec");
    static final Member IOV_BASE = IOVEC.add("iov_base", 8);
    static final Member IOV_LEN = IOVEC.add("iov_len", 8);

    static final Struct MSGHDR = new Struct("msghdr");
    static final Member MSG_NAME = MSGHDR.add("msg_name", 8);
    static final Member MSG_NAMELEN = MSGHDR.add("msg_namelen", 4);
    static final Member MSG_IOV = MSGHDR.add("msg_iov", 8);
    static final Member MSG_IOVLEN = MSGHDR.add("msg_iovlen", 8);
    static final Member MSG_CONTROL = MSGHDR.add("msg_control", 8);
    static final Member MSG_CONTROLLEN = MSGHDR.add("msg_controllen", 8);
    static final Member MSG_FLAGS = MSGHDR.add("msg_flags", 4);

    static final Struct CMSGHDR = new Struct("cmsghdr");
    static final Member CMSG_LEN = CMSGHDR.add("cmsg_len", 8);
    static final Member CMSG_LEVEL = CMSGHDR.add("cmsg_level", 4);
    static final Member CMSG_TYPE = CMSGHDR.add("cmsg_type", 4);

    private Posix() {}

    /** A path as a C string, in the encoding that Java itself uses for file names. */
    static byte[] cString(Path path) {
        byte[] bytes = path.toString().getBytes(Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8")));
        return Arrays.copyOf(bytes, bytes.length + 1);
    }
}
