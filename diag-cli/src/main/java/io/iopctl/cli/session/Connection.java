package io.iopctl.cli.session;

import io.iopctl.driver.Board;
import io.iopctl.emulator.Emulator;
import io.iopctl.emulator.Violation;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** An open board, and the emulator behind it if there is one. */
final class Connection implements AutoCloseable {
    private static final int MOST_VIOLATIONS_SHOWN = 5;

    private final Board board;
    private final Optional<Emulator> emulator;
    private final Consumer<String> notes;
    private int violationsReported;
    private long writesChecked;

    Connection(Board board, Optional<Emulator> emulator, Consumer<String> notes) {
        this.board = board;
        this.emulator = emulator;
        this.notes = notes;
    }

    Board board() {
        return board;
    }

    /** The emulator is strict, and says what real silicon would have punished. */
    static void report(List<Violation> violations, Consumer<String> notes) {
        violations.stream()
                .limit(MOST_VIOLATIONS_SHOWN)
                .forEach(violation -> notes.accept("emulator: " + violation.message()));
        if (violations.size() > MOST_VIOLATIONS_SHOWN) {
            notes.accept("emulator: and " + (violations.size() - MOST_VIOLATIONS_SHOWN) + " more");
        }
    }

    /** Tidies up between two commands. */
    void rest() {
        try {
            board.rest();
            checkWritesArrived();
        } finally {
            reportNewViolations();
        }
    }

    @Override
    public void close() {
        try (board) {
            checkWritesArrived();
        } finally {
            reportNewViolations();
        }
    }

    /** A write to a board that has gone raises no error, so a command that wrote asks whether it is still there. */
    private void checkWritesArrived() {
        long writes = board.gate().writeCount();
        if (writes != writesChecked) {
            writesChecked = writes;
            board.checkPresent();
        }
    }

    private void reportNewViolations() {
        List<Violation> all = emulator.map(Emulator::violations).orElse(List.of());
        report(all.subList(violationsReported, all.size()), notes);
        violationsReported = all.size();
    }
}
