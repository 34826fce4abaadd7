package io.iopctl.cli.command.hostinterface;

import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.sdma.Channel;
import io.iopctl.driver.sram.Sram;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "sram",
        description = "Read and write the on-chip SRAM, by SDMA where that works, and look after its ECC.")
final class SramCommand extends SramEccCommands {
    SramCommand(Session session) {
        super(session);
    }

    @Command(name = "read", description = "Read bytes into a file, or show them.")
    void read(
            @Mixin SramFiles.Reading what, @Option(names = "--pio", description = "Use programmed I/O.") boolean pio) {
        new SramFiles(session)
                .read(what, board -> board.sram().read(what.offset, what.length, route(board, Channel.L2H, pio)));
    }

    @Command(name = "write", description = "Write a file's bytes.")
    void write(
            @Mixin SramFiles.Writing what, @Option(names = "--pio", description = "Use programmed I/O.") boolean pio) {
        new SramFiles(session)
                .write(what, (board, data) -> board.sram().write(what.offset, data, route(board, Channel.H2L, pio)));
    }

    private Sram.Route route(Board board, Channel channel, boolean pio) {
        // SDMA is started by writes and then waited for, which neither of these options allows.
        if (pio || session.options().readOnly() || session.options().dryRun()) {
            return Sram.Route.PIO;
        }
        if (board.sram().whyNoDma(channel).isEmpty()) {
            return Sram.Route.DMA;
        }
        output().note("using programmed I/O: "
                + board.function().whyNoDma().orElse("SDMA needs an overlay; 'iopctl sdma' says more"));
        return Sram.Route.PIO;
    }
}
