package io.iopctl.cli.command.hostinterface;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.mu.MessageQueues;
import io.iopctl.driver.mu.MessagingUnit;
import io.iopctl.driver.mu.SramRing;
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
        AUTO,
        HARDWARE,
        RING
    }

    /** Which queues to use. */
    static final class Choice {
        @Option(names = "--via", paramLabel = "KIND", description = "hardware or ring.")
        Kind kind = Kind.AUTO;

        @Option(
                names = "--ring-at",
                paramLabel = "OFFSET",
                description = "Use the ring at this SRAM offset, without a handshake.")
        @Nullable
        Long ringOffset;

        MessageQueues on(Board board) {
            MessagingUnit mu = board.mu();
            if (ringOffset != null) {
                return SramRing.at(board.sram().region(), ringOffset).hostEnd(mu);
            }
            return switch (kind) {
                case AUTO -> mu.queues();
                case HARDWARE -> mu.hardwareQueues();
                case RING -> mu.ringQueues();
            };
        }
    }

    @Command(name = "post", description = "Add an entry to the inbound post queue.")
    int post(@Parameters(paramLabel = "ENTRY") long entry, @Mixin Choice choice) {
        int word = word(entry);
        return added(choice.on(session.board()).post(word));
    }

    @Command(name = "receive", description = "Take an entry from the outbound post queue. Exits with 1 if none comes.")
    int receive(@Mixin Receiving receiving, @Mixin Choice choice) {
        return receiving.report(session, "an entry in the outbound post queue", choice.on(session.board())::receive);
    }

    @Command(name = "give", description = "Add an entry to the outbound free queue.")
    int give(@Parameters(paramLabel = "ENTRY") long entry, @Mixin Choice choice) {
        int word = word(entry);
        return added(choice.on(session.board()).giveFree(word));
    }

    @Command(name = "take", description = "Take an entry from the inbound free queue. Exits with 1 if none comes.")
    int take(@Mixin Receiving receiving, @Mixin Choice choice) {
        return receiving.report(session, "an entry in the inbound free queue", choice.on(session.board())::takeFree);
    }

    private int added(boolean accepted) {
        output().done(Json.object().put("accepted", accepted));
        if (!accepted) {
            output().note("the queue is full, so the entry was not added");
        }
        return accepted ? ExitCode.OK : ExitCode.FAILED;
    }
}
