package io.iopctl.cli.command.firmware;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.internal.WriteGate;
import io.iopctl.firmware.BoardFlash;
import io.iopctl.firmware.flash.FlashArray;
import io.iopctl.internal.Cleanup;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.LongConsumer;

/** The way to the flash for a command: asks before the probe, which even a dry run needs to learn the blocks. */
final class FlashAccess implements AutoCloseable {
    private static final String PROBE = "queries the flash, which can crash a core that is running from it";

    private final Session session;
    private final Cleanup cleanup = new Cleanup();

    FlashAccess(Session session) {
        this.session = session;
    }

    /** The flash, once the user has agreed to a probe. */
    private BoardFlash forProbing() {
        Board board = Subcommand.recognised(session.board());
        session.confirm(board, PROBE);
        return BoardFlash.of(board);
    }

    /** As {@link #forProbing}, but a dry run lets writes through until {@link #close}, so it must ask too. */
    BoardFlash forPlanning() {
        if (!session.options().dryRun()) {
            return forProbing();
        }
        Board board = Subcommand.recognised(session.board());
        WriteGate gate = board.gate();
        gate.admit();
        if (!board.isEmulated()) {
            session.confirmEvenInDryRun("Even a dry run " + PROBE + " on " + board.name() + ".");
        }
        boolean force = session.options().force();
        cleanup.add(() -> gate.change(false, force, Optional.of(session.output()::note)));
        cleanup.add(board::returnWindow);
        gate.change(false, force, Optional.empty());
        return BoardFlash.of(board);
    }

    /**
     * The contents. Where writes are ruled out there is no probe, and the window stands in for the chip.
     *
     * @param checkFits gets the window's size first, so that a range which cannot fit costs no probe
     */
    FlashArray contents(LongConsumer checkFits) {
        boolean mayNotWrite = session.options().readOnly() || session.options().dryRun();
        BoardFlash flash = mayNotWrite ? BoardFlash.of(session.board()) : forProbing();
        checkFits.accept(flash.window().region().size());
        return mayNotWrite ? flash.unprobed() : flash.probe().array();
    }

    /** Where the backups of all boards are kept. */
    Path backups() {
        return session.host().stateFolder().resolve("flash");
    }

    @Override
    public void close() {
        cleanup.close();
    }
}
