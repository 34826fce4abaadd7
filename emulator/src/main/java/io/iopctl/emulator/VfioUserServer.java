package io.iopctl.emulator;

import io.iopctl.emulator.internal.vfiouser.ServedBoard;
import io.iopctl.emulator.internal.vfiouser.SocketFile;
import io.iopctl.error.CancelledException;
import io.iopctl.internal.os.Poll;
import io.iopctl.internal.os.UnixSocket;
import io.iopctl.regmap.RegisterMap;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Offers an emulated board to QEMU as a vfio-user device, so that a real kernel can drive it. */
public final class VfioUserServer implements AutoCloseable {
    private final UnixSocket.Listener listener;
    private final ServedBoard board;
    private boolean closed;

    private VfioUserServer(UnixSocket.Listener listener, ServedBoard board) {
        this.listener = listener;
        this.board = board;
    }

    /**
     * Makes the socket. One that a dead server left behind is replaced; any other file there is refused.
     *
     * @param map as for {@link Emulator#open(EmulatorOptions, RegisterMap, Clock)}
     * @param accessLog a file that gets a line for each access to configuration space or a BAR
     */
    public static VfioUserServer listen(
            Path socket, EmulatorOptions options, RegisterMap map, Optional<Path> accessLog) {
        UnixSocket.Listener listener = SocketFile.listen(socket);
        try {
            return new VfioUserServer(listener, new ServedBoard(options.setup(), map, accessLog));
        } catch (RuntimeException e) {
            listener.close();
            throw e;
        }
    }

    /**
     * Serves one client until it disconnects. A connection that sends nothing, such as a probe, does not count.
     *
     * @throws CancelledException if the thread is interrupted
     */
    public void serve() {
        boolean served = false;
        while (!served) {
            try (UnixSocket client = listener.accept(Poll.FOREVER).orElseThrow()) {
                served = board.serve(client);
            }
        }
    }

    /** The guest's mistakes so far, as {@link Emulator#violations()} lists them. */
    public List<Violation> violations() {
        return board.violations();
    }

    /** Removes the socket. To end a {@link #serve()} that is under way, interrupt its thread first. */
    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try {
            board.close();
        } finally {
            listener.close();
        }
    }
}
