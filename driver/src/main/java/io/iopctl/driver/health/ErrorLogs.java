package io.iopctl.driver.health;

import io.iopctl.driver.Board;
import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Internal;
import io.iopctl.pci.Width;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Reads and clears every error log of a function. It never borrows a window. */
public final class ErrorLogs {
    private final Board board;

    public ErrorLogs(Board board) {
        this.board = board;
    }

    /** Changes nothing. A log that cannot be reached becomes a note. */
    public ErrorReport read() {
        return visit(log -> {});
    }

    /**
     * Clears the errors that it reads, and no others, so none that arrives meanwhile is lost.
     *
     * @return what was logged before; read again to see whether it went
     */
    public ErrorReport clear() {
        board.gate().admit();
        return visit(this::clear);
    }

    /**
     * Whether it is known how to clear this error.
     *
     * @hidden
     */
    @Internal
    public static boolean canClear(ErrorLog.Entry error) {
        return ErrorSource.isClearable(error.field());
    }

    private ErrorReport visit(Consumer<Reading> action) {
        board.checkPresent();
        List<ErrorSource> sources = new ArrayList<>(new StandardErrors(board.config()).sources());
        board.chip().ifPresent(chip -> sources.addAll(new ChipErrors(board).sources()));
        List<Reading> readings = new ArrayList<>();
        List<String> notes = new ArrayList<>(board.config().capabilities().notes());
        for (ErrorSource source : sources) {
            try {
                readings.add(new Reading(source, source.read()));
            } catch (UnavailableException | BadInputException | DeviceException e) {
                board.checkPresent();
                notes.add(source.title() + " was not read: " + e.getMessage());
            }
        }
        readings.forEach(action);
        return new ErrorReport(readings.stream().map(Reading::log).toList(), List.copyOf(notes));
    }

    private void clear(Reading reading) {
        ErrorLog log = reading.log();
        long ones = log.errors().stream()
                .filter(ErrorLogs::canClear)
                .mapToLong(error -> log.value() & error.field().mask())
                .sum();
        if (ones == 0) {
            return;
        }
        RegisterHandle handle = reading.source().place().get();
        // Only the ECC log shares its register with control bits, and those are kept.
        boolean hasControls =
                log.register().name().equals("ECCCSR") || log.register().name().equals("BECSR");
        handle.write((hasControls ? log.value() & ~log.register().bitsActingOnOne(handle.side()) : 0) | ones);
        boolean upperHalf = handle.offset() % Integer.BYTES != 0;
        if (upperHalf && !board.gate().isDryRun() && (handle.read() & ones) != 0) {
            // VFIO drops a write to a status register alone, but passes one that includes the control register.
            long control = handle.offset() & -Integer.BYTES;
            long kept = handle.region().read(control, Width.WORD);
            handle.region().write(control, Width.DWORD, ones << Width.WORD.bits() | kept);
        }
    }

    private record Reading(ErrorSource source, ErrorLog log) {}
}
