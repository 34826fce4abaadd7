package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.internal.os.Descriptor;
import io.iopctl.internal.os.Kernel;
import io.iopctl.internal.os.UnixSocket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Just enough of QEMU's side of the protocol. */
final class VfioUserClient implements AutoCloseable {
    static final int CONFIG = 7;

    private final UnixSocket socket;
    private int errno;

    VfioUserClient(Path path) {
        socket = UnixSocket.connect(Kernel.system(), path);
        call(1, body().putInt(0).put("{}\0".getBytes(StandardCharsets.US_ASCII)));
    }

    static ByteBuffer body() {
        return ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);
    }

    ByteBuffer call(int command, ByteBuffer body, Descriptor... descriptors) {
        byte[] request = new byte[16 + body.position()];
        wrap(request)
                .putShort((short) 7)
                .putShort((short) command)
                .putInt(request.length)
                .putLong(0)
                .put(body.flip());
        socket.send(request, List.of(descriptors));
        byte[] header = new byte[16];
        assertThat(socket.receive(header, new ArrayList<>())).isTrue();
        assertThat(wrap(header).getInt(0)).isEqualTo(command << 16 | 7);
        errno = wrap(header).getInt(12);
        assertThat(wrap(header).getInt(8)).isEqualTo(errno == 0 ? 0x01 : 0x21);
        byte[] reply = new byte[wrap(header).getInt(4) - 16];
        socket.receive(reply, new ArrayList<>());
        return wrap(reply);
    }

    /** The error of the last reply. */
    int errno() {
        return errno;
    }

    ByteBuffer readBytes(int region, long offset, int count) {
        ByteBuffer reply = call(9, body().putLong(offset).putInt(region).putInt(count));
        return errno != 0 ? reply : reply.slice(16, count).order(ByteOrder.LITTLE_ENDIAN);
    }

    int read(int region, long offset) {
        return readBytes(region, offset, 4).getInt();
    }

    void write(int region, long offset, int bytes, long value) {
        call(
                10,
                body().putLong(offset)
                        .putInt(region)
                        .putInt(bytes)
                        .putLong(value)
                        .position(16 + bytes));
    }

    void write(int region, long offset, int value) {
        write(region, offset, 4, value);
    }

    void setIrqs(int flags, int index, int start, int count, Descriptor... eventfds) {
        call(8, body().putInt(20).putInt(flags).putInt(index).putInt(start).putInt(count), eventfds);
    }

    void map(Descriptor file, long fileOffset, long address, long size) {
        call(2, body().putInt(32).putInt(3).putLong(fileOffset).putLong(address).putLong(size), file);
    }

    void unmap(long address, long size) {
        call(3, body().putInt(24).putInt(0).putLong(address).putLong(size));
    }

    @Override
    public void close() {
        socket.close();
    }

    private static ByteBuffer wrap(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
