package io.iopctl.cli.command;

import io.iopctl.cli.session.DeviceSpec;
import io.iopctl.cli.session.GlobalOptions;
import io.iopctl.cli.session.Host;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.BoardOptions;
import io.iopctl.emulator.Emulator;
import io.iopctl.error.Cleanup;
import io.iopctl.firmware.BoardFlash;
import io.iopctl.firmware.flash.FlashArray;
import io.iopctl.pci.PciFunction;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;

/** The way to the flash for a command: asks before the probe, which even a dry run needs to learn the blocks. */
final class FlashAccess implements AutoCloseable {
    private static final String PROBE = "queries the flash, which can crash a core that is running from it";

    private final Session session;
    private final Cleanup cleanup = new Cleanup();

    FlashAccess(Session session) {
        this.session = session;
    }

    /** The flash, once the user has agreed to a probe. */
    BoardFlash forProbing() {
        Board board = session.board();
        board.hostInterface();
        session.confirm(board, PROBE);
        return BoardFlash.of(board);
    }

    /** As {@link #forProbing}, but in a dry run on a second opening of the board, which lets the query through. */
    BoardFlash forPlanning(CommandSpec command) {
        if (!session.options().dryRun()) {
            return forProbing();
        }
        Board rehearsed = session.board();
        rehearsed.hostInterface();
        rehearsed.function().gate().admit();
        List<String> arguments = command.root().commandLine().getParseResult().originalArgs();
        if (!rehearsed.isEmulated() && !arguments.contains("--yes") && !arguments.contains("-y")) {
            new Session(session.host(), new GlobalOptions(), session.host().err())
                    .confirm("Even a dry run " + PROBE + " on " + rehearsed.name() + ".");
        }
        Board board = Board.open(
                reopen(rehearsed),
                BoardOptions.defaults()
                        .map(session.map())
                        .clock(session.host().clock())
                        .force(session.options().force())
                        .assumeChip(session.options().assumeChip()));
        cleanup.add(board::close);
        return BoardFlash.of(board);
    }

    /** The contents. Where writes are ruled out there is no probe, and the window stands in for the chip. */
    FlashArray contents() {
        boolean mayNotWrite = session.options().readOnly() || session.options().dryRun();
        return mayNotWrite
                ? BoardFlash.of(session.board()).unprobed()
                : forProbing().probe().array();
    }

    /** Where the backups of all boards are kept. */
    Path backups() {
        Host host = session.host();
        return host.variable("XDG_STATE_HOME")
                .map(Path::of)
                .filter(Path::isAbsolute)
                .orElseGet(
                        () -> Path.of(host.variable("HOME").orElse(System.getProperty("user.home")), ".local", "state"))
                .resolve("iopctl/flash");
    }

    @Override
    public void close() {
        cleanup.close();
    }

    private PciFunction reopen(Board board) {
        return session.device() instanceof DeviceSpec.Emulated emulated
                ? Emulator.open(
                        emulated.options(), session.map(), session.host().clock())
                : session.host().sysfs().open(board.function().address());
    }
}
