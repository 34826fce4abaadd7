package io.iopctl.cli.session;

import io.iopctl.driver.AbortedAccessException;
import io.iopctl.driver.Board;
import io.iopctl.driver.Location;
import io.iopctl.driver.internal.Atlas;
import io.iopctl.driver.internal.WriteGate;
import io.iopctl.error.RefusedException;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Flag;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Side;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.OptionalLong;

/** The register writes of a REPL, with what was there before, so that they can be undone. */
public final class WriteHistory {
    private static final int DEPTH = 100;

    private final Deque<Entry> entries = new ArrayDeque<>();
    private boolean recording;
    private long writesAccountedFor;

    /**
     * One write.
     *
     * @param before the field's or register's value, if it could be read without effect
     */
    public record Entry(Location location, OptionalLong before, long written, Optional<String> whyFinal) {}

    /** From now on a register is read before it is written. A single command never does that unasked. */
    public void startRecording() {
        recording = true;
    }

    /** Writes a location, and returns what is known of that write. */
    public Entry write(Board board, Location location, long value) {
        WriteGate gate = board.gate();
        gate.admit();
        boolean foreignWrites = gate.writeCount() != writesAccountedFor;
        OptionalLong before =
                recording && location.field().isEmpty() ? readIfHarmless(board, location) : OptionalLong.empty();
        OptionalLong whole = location.write(value);
        if (whole.isPresent()) {
            before = OptionalLong.of(location.field().orElseThrow().extract(whole.getAsLong()));
        }
        Entry entry = new Entry(location, before, value, whyFinal(location, before));
        if (recording && !gate.isDryRun()) {
            if (foreignWrites) {
                entries.clear();
            }
            if (entries.size() == DEPTH) {
                entries.removeLast();
            }
            entries.push(entry);
            writesAccountedFor = gate.writeCount();
        }
        return entry;
    }

    /**
     * Puts back what the last write replaced.
     *
     * @throws RefusedException with the reason, where that would not undo it
     */
    public Entry undo(Board board) {
        WriteGate gate = board.gate();
        if (gate.writeCount() != writesAccountedFor) {
            throw new RefusedException("cannot undo: the last write came from a command that is more than one register"
                    + " write, and only poke and assignments can be undone");
        }
        Entry last = entries.poll();
        if (last == null) {
            throw new RefusedException("there is no write to undo");
        }
        String cannot = "cannot undo the write to " + last.location().name() + ": ";
        if (last.whyFinal().isPresent()) {
            throw new RefusedException(cannot + last.whyFinal().get());
        }
        last.location().write(last.before().orElseThrow());
        writesAccountedFor = gate.writeCount();
        return last;
    }

    /** Reads a location, unless that has an effect or nothing is known to be there. */
    public static OptionalLong readIfHarmless(Board board, Location location) {
        boolean harmless = location.name().contains(":")
                ? new Atlas(board)
                        .whyNotDump(location.region(), location.offset(), location.width())
                        .isEmpty()
                : location.register().filter(Register::isSafeToRead).isPresent();
        try {
            return harmless && !board.gate().isDryRun() ? OptionalLong.of(location.read()) : OptionalLong.empty();
        } catch (AbortedAccessException neverWritten) {
            return OptionalLong.empty();
        }
    }

    void clear() {
        entries.clear();
        writesAccountedFor = 0;
    }

    private static Optional<String> whyFinal(Location location, OptionalLong before) {
        Optional<Register> register = location.register();
        if (register.filter(known -> known.has(Flag.WRITE_EFFECT)).isPresent()) {
            return Optional.of("writing it set something off, and writing it again would do so again");
        }
        long touched = location.field().map(Field::mask).orElse(-1L);
        if (register.filter(
                        known -> ((known.bitsActingOnOne(Side.HOST) | known.bitsActingOnOne(Side.CORE)) & touched) != 0)
                .isPresent()) {
            return Optional.of("a 1 sets or clears its bits, and no write takes that back");
        }
        return before.isPresent() ? Optional.empty() : Optional.of("its old value could not be read without an effect");
    }
}
