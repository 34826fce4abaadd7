package io.iopctl.internal.os;

/** What it takes to pass descriptors over a socket, which Java cannot do. Conventions as in {@link SystemCalls}. */
interface SocketCalls {
    int socket(int domain, int type);

    int bind(int fd, byte[] address);

    int listen(int fd, int backlog);

    int accept4(int fd, int flags);

    int connect(int fd, byte[] address);

    long recvmsg(int fd, byte[] msghdr, int flags);

    long sendmsg(int fd, byte[] msghdr, int flags);
}
