package io.iopctl.emulator.internal.vfiouser;

import io.iopctl.error.DeviceException;
import io.iopctl.internal.os.Descriptor;
import io.iopctl.internal.os.Errno;
import io.iopctl.internal.os.UnixSocket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A vfio-user command: a 16-byte header, a little-endian body, and any descriptors. Closing it closes those. */
record Message(int id, int command, int flags, ByteBuffer body, List<Descriptor> descriptors) implements AutoCloseable {
    /** The most data in one region access: the protocol's default. */
    static final int MAX_DATA_BYTES = 1 << 20;

    private static final int HEADER_BYTES = 16;
    private static final int MAX_BYTES = MAX_DATA_BYTES + 2 * HEADER_BYTES;
    private static final int REPLY = 0x01;
    private static final int NO_REPLY = 0x10;
    private static final int ERROR = 0x20;

    /** Empty when the client has gone. */
    static Optional<Message> receive(UnixSocket socket) {
        List<Descriptor> descriptors = new ArrayList<>();
        try {
            byte[] header = new byte[HEADER_BYTES];
            if (!socket.receive(header, descriptors)) {
                return Optional.empty();
            }
            ByteBuffer fields = wrap(header);
            int size = fields.getInt(4);
            if (size < HEADER_BYTES || size > MAX_BYTES) {
                throw new DeviceException("the client does not speak vfio-user: it announced a message of "
                        + Integer.toUnsignedString(size) + " bytes");
            }
            byte[] body = new byte[size - HEADER_BYTES];
            if (!socket.receive(body, descriptors)) {
                return Optional.empty();
            }
            Message message = new Message(
                    fields.getShort(0), fields.getShort(2), fields.getInt(8), wrap(body), new ArrayList<>(descriptors));
            descriptors.clear();
            return Optional.of(message);
        } finally {
            descriptors.forEach(Descriptor::close);
        }
    }

    static ByteBuffer newBody(int size) {
        return wrap(new byte[size]);
    }

    /** Answers with all of a body, wherever its position is. */
    void reply(UnixSocket socket, ByteBuffer answer) {
        send(socket, REPLY, 0, answer);
    }

    void refuse(UnixSocket socket, Errno errno) {
        send(socket, REPLY | ERROR, errno.number(), newBody(0));
    }

    @Override
    public void close() {
        descriptors.forEach(Descriptor::close);
    }

    private void send(UnixSocket socket, int replyFlags, int errno, ByteBuffer answer) {
        if ((flags & NO_REPLY) == 0) {
            byte[] bytes = new byte[HEADER_BYTES + answer.capacity()];
            ByteBuffer header = wrap(bytes).putShort((short) id).putShort((short) command);
            header.putInt(bytes.length).putInt(replyFlags).putInt(errno).put(answer.clear());
            socket.send(bytes, List.of());
        }
    }

    private static ByteBuffer wrap(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
