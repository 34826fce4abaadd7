package io.iopctl.cli.command.hostinterface;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.internal.Ranges;
import io.iopctl.driver.mu.MessageQueues;
import io.iopctl.driver.mu.MessagingUnit;
import io.iopctl.driver.mu.SramRing;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.Width;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "queue",
        description = "Use the post and free queues: the hardware's if they are on, else the firmware's ring.")
final class QueueCommand extends Subcommand {
    QueueCommand(Session session) {
        super(session);
    }

    enum Kind {
        HARDWARE,
        RING
    }

    /** Which queues to use. */
    static final class Choice {
        @Option(names = "--via", paramLabel = "KIND", description = "hardware or ring.")
        @Nullable
        Kind kind;

        @Option(
                names = "--ring-at",
                paramLabel = "OFFSET",
                description = "Use the ring at this SRAM offset, without a handshake.")
        @Nullable
        Long ringOffset;

        MessageQueues on(Session session) {
            if (ringOffset != null && kind == Kind.HARDWARE) {
                throw new BadInputException("--ring-at and --via hardware exclude each other");
            }
            Board board = session.board();
            MessagingUnit mu = board.mu();
            if (ringOffset != null) {
                Ranges.check("sram", board.sram().size(), ringOffset, Integer.BYTES);
                return SramRing.at(board.sram().region(), ringOffset).hostEnd(mu);
            }
            if (kind == null) {
                return mu.queues();
            }
            return kind == Kind.HARDWARE ? mu.hardwareQueues() : mu.ringQueues();
        }
    }

    @Command(name = "post", description = "Add an entry to the inbound post queue.")
    int post(
            @Parameters(paramLabel = "ENTRY", description = "32 bits, but not all ones.") long entry,
            @Mixin Choice choice) {
        int word = checked(entry);
        return added(choice.on(session).post(word));
    }

    @Command(name = "receive", description = "Take an entry from the outbound post queue. Exits with 1 if none comes.")
    int receive(@Mixin Receiving receiving, @Mixin Choice choice) {
        return receiving.report(session, "an entry in the outbound post queue", choice.on(session)::receive);
    }

    @Command(name = "give", description = "Add an entry to the outbound free queue.")
    int give(
            @Parameters(paramLabel = "ENTRY", description = "32 bits, but not all ones.") long entry,
            @Mixin Choice choice) {
        int word = checked(entry);
        return added(choice.on(session).giveFree(word));
    }

    @Command(name = "take", description = "Take an entry from the inbound free queue. Exits with 1 if none comes.")
    int take(@Mixin Receiving receiving, @Mixin Choice choice) {
        return receiving.report(session, "an entry in the inbound free queue", choice.on(session)::takeFree);
    }

    /** Finding the ring takes a handshake, which a bad entry must not cost. */
    private static int checked(long entry) {
        if (entry == Width.DWORD.allOnes()) {
            throw new BadInputException(Hex.of(entry) + " cannot be a queue entry: it is what an empty queue reads as");
        }
        return word(entry);
    }

    private int added(boolean accepted) {
        output().done(Json.object().put("accepted", accepted));
        if (!accepted) {
            output().note("the queue is full, so the entry was not added");
        }
        return accepted ? ExitCode.OK : ExitCode.FAILED;
    }
}
