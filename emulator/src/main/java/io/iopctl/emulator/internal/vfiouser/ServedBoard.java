package io.iopctl.emulator.internal.vfiouser;

import io.iopctl.emulator.Violation;
import io.iopctl.emulator.internal.host.Slot;
import io.iopctl.emulator.internal.setup.Setup;
import io.iopctl.emulator.internal.state.BoardState;
import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.internal.os.Descriptor;
import io.iopctl.internal.os.Errno;
import io.iopctl.internal.os.Poll;
import io.iopctl.internal.os.SystemCallException;
import io.iopctl.internal.os.UnixSocket;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.time.Clock;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A board whose host is a vfio-user client. */
public final class ServedBoard implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ServedBoard.class);

    /** How often a board with busy times is looked at while the guest only waits. */
    private static final Duration TICK = Duration.ofMillis(1);

    private final GuestMemory memory = new GuestMemory();
    private final GuestInterrupts interrupts = new GuestInterrupts();
    private final BoardState state;
    private final Slot slot;
    private final Optional<AccessLog> log;
    private final Commands commands;

    public ServedBoard(Setup setup, RegisterMap map, Optional<Path> accessLog) {
        state = new BoardState(setup);
        slot = new Slot(state, setup.faults(), map, Clock.SYSTEM, memory, interrupts);
        log = accessLog.map(AccessLog::new);
        commands = new Commands(slot, new Regions(state, slot, log), memory, interrupts);
    }

    /** Serves a client until it disconnects, and says whether it sent anything. */
    public boolean serve(UnixSocket client) {
        boolean spoke = false;
        try {
            for (Optional<Message> next = next(client); next.isPresent(); next = next(client)) {
                spoke = true;
                try (Message message = next.get()) {
                    answer(client, message);
                }
            }
        } catch (SystemCallException e) {
            if (!e.is(Errno.EPIPE) && !e.is(Errno.ECONNRESET)) {
                throw e;
            }
        } finally {
            slot.detach();
            interrupts.close();
            memory.close();
        }
        return spoke;
    }

    public List<Violation> violations() {
        return slot.violations();
    }

    /** Takes the BARs back from the guest, for the next run on a kept board. */
    @Override
    public void close() {
        state.whileLocked(slot::enumerate);
        log.ifPresent(AccessLog::close);
    }

    private Optional<Message> next(UnixSocket client) {
        Duration patience = state.keys().realTiming() ? TICK : Poll.FOREVER;
        while (true) {
            CancelledException.throwIfInterrupted();
            List<Descriptor> watched = new ArrayList<>(List.of(client.descriptor()));
            watched.addAll(interrupts.unmaskEvents());
            long ready = Poll.readable(watched, patience);
            if (ready > 1) {
                interrupts.takeUnmaskEvent();
            }
            slot.settle();
            if ((ready & 1) != 0) {
                return Message.receive(client);
            }
        }
    }

    private void answer(UnixSocket client, Message message) {
        ByteBuffer reply;
        try {
            reply = commands.run(message);
        } catch (BadInputException | BufferUnderflowException | SystemCallException e) {
            String reason = e instanceof BufferUnderflowException ? "its body is too short" : e.getMessage();
            LOG.warn("refused vfio-user command {}: {}", message.command(), reason);
            message.refuse(client, Errno.EINVAL);
            return;
        }
        message.reply(client, reply);
    }
}
