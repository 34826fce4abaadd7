package io.iopctl.internal.os;

import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToLongFunction;

/**
 * A connected AF_UNIX stream that carries descriptors as well as bytes.
 *
 * <p>One thread may send while another receives. Waits end as {@link Poll}'s do, on an interrupt or a close.
 */
public final class UnixSocket implements AutoCloseable {
    private static final int FAMILY_BYTES = 2;
    private static final int MAX_PATH_BYTES = 107;

    private final Descriptor socket;
    private final SocketCalls calls;
    private final MessageBuffer incoming;
    private final MessageBuffer outgoing;

    private UnixSocket(Descriptor socket) {
        this.socket = socket;
        this.calls = socket.kernel().sockets();
        this.incoming = new MessageBuffer(socket.kernel());
        this.outgoing = new MessageBuffer(socket.kernel());
    }

    /** Makes the socket file, which must not exist. */
    public static Listener listen(Kernel kernel, Path path) {
        byte[] address = address(path);
        Descriptor socket = open(kernel, path, "bind", fd -> {
            int bound = kernel.sockets().bind(fd, address);
            return bound < 0 ? bound : kernel.sockets().listen(fd, 1);
        });
        return new Listener(socket, path);
    }

    public static UnixSocket connect(Kernel kernel, Path path) {
        byte[] address = address(path);
        return new UnixSocket(
                open(kernel, path, "connect", fd -> kernel.sockets().connect(fd, address)));
    }

    /** For {@link Poll}. */
    public Descriptor descriptor() {
        return socket;
    }

    /**
     * Fills {@code data}, and appends the descriptors that came with it. The caller closes those, whatever happens.
     *
     * @return false if the other end closed first
     */
    public boolean receive(byte[] data, List<Descriptor> descriptors) {
        synchronized (incoming) {
            for (int done = 0; done < data.length; ) {
                byte[] msghdr = incoming.toReceive(Math.min(data.length - done, MessageBuffer.MAX_PAYLOAD));
                int flags = Posix.MSG_DONTWAIT | Posix.MSG_CMSG_CLOEXEC;
                int count = whenReady(Posix.POLLIN, "receive from", fd -> {
                    long result = calls.recvmsg(fd, msghdr, flags);
                    return result == -Errno.ECONNRESET.number() ? 0 : result;
                });
                if (count == 0) {
                    return false;
                }
                incoming.unpack(msghdr, data, done, count, descriptors);
                done += count;
            }
            return true;
        }
    }

    /** Sends all of {@code data}, with copies of the descriptors attached to its first byte. */
    public void send(byte[] data, List<Descriptor> descriptors) {
        synchronized (outgoing) {
            for (int done = 0; done < data.length; ) {
                int length = Math.min(data.length - done, MessageBuffer.MAX_PAYLOAD);
                byte[] msghdr = outgoing.toSend(data, done, length, done == 0 ? descriptors : List.of());
                int flags = Posix.MSG_DONTWAIT | Posix.MSG_NOSIGNAL;
                done += whenReady(Posix.POLLOUT, "send to", fd -> calls.sendmsg(fd, msghdr, flags));
            }
        }
    }

    @Override
    public void close() {
        socket.close();
        // The kernel may still be using a buffer; its lock comes free once that call has noticed the close.
        synchronized (incoming) {
            incoming.close();
        }
        synchronized (outgoing) {
            outgoing.close();
        }
    }

    private int whenReady(int event, String call, IntToLongFunction attempt) {
        long wouldBlock = Long.MAX_VALUE;
        while (true) {
            long count = socket.call(call, fd -> {
                long result = attempt.applyAsLong(fd);
                return result == -Errno.EAGAIN.number() ? wouldBlock : result;
            });
            if (count != wouldBlock) {
                return (int) count;
            }
            Poll.await(List.of(socket), event, Poll.FOREVER);
        }
    }

    private static Descriptor open(Kernel kernel, Path path, String call, IntToLongFunction attach) {
        int fd = kernel.sockets().socket(Posix.AF_UNIX, Posix.SOCK_STREAM | Posix.SOCK_CLOEXEC);
        Descriptor socket = kernel.adopt(SystemCallException.check(fd, "make", "a socket"), "socket " + path);
        try {
            socket.call(call, attach);
            return socket;
        } catch (RuntimeException e) {
            socket.close();
            throw e;
        }
    }

    /** A sockaddr_un. */
    private static byte[] address(Path path) {
        byte[] name = Posix.cString(path);
        if (name.length - 1 > MAX_PATH_BYTES) {
            throw new BadInputException(
                    "the socket path " + path + " is too long: Linux allows " + MAX_PATH_BYTES + " bytes");
        }
        byte[] address = new byte[FAMILY_BYTES + name.length];
        Struct.set(address, 0, FAMILY_BYTES, Posix.AF_UNIX);
        System.arraycopy(name, 0, address, FAMILY_BYTES, name.length);
        return address;
    }

    /** A socket that waits for connections. Closing it removes its file. */
    public static final class Listener implements AutoCloseable {
        private final Descriptor socket;
        private final Path path;
        private boolean closed;

        private Listener(Descriptor socket, Path path) {
            this.socket = socket;
            this.path = path;
        }

        /** Empty when the time ran out. */
        public Optional<UnixSocket> accept(Duration timeout) {
            if (Poll.readable(List.of(socket), timeout) == 0) {
                return Optional.empty();
            }
            Kernel kernel = socket.kernel();
            long connected = socket.call("accept on", fd -> kernel.sockets().accept4(fd, Posix.SOCK_CLOEXEC));
            return Optional.of(new UnixSocket(kernel.adopt(connected, "socket " + path)));
        }

        @Override
        public synchronized void close() {
            if (closed) {
                return;
            }
            closed = true;
            socket.close();
            try {
                Files.deleteIfExists(path);
            } catch (IOException e) {
                throw new DeviceException("cannot remove the socket " + path + ": " + UserFiles.reason(e), e);
            }
        }
    }
}
