package io.iopctl.driver;

import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.driver.internal.Shortcut;
import io.iopctl.driver.internal.WriteGate;
import io.iopctl.error.DeviceException;
import io.iopctl.error.RefusedException;
import io.iopctl.internal.os.MappedWord;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Access;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Flag;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Side;
import io.iopctl.regmap.Space;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A named register or field. */
final class RegisterLocation implements Location {
    private final String device;
    private final WriteGate gate;
    private final RegisterHandle handle;
    private final @Nullable Field field;

    private final long mask;
    private final int lsb;

    private final @Nullable String whyForceIsNeeded;
    private final long bitsToReadBack;

    // The parts of a shortcut, each only one load away. A word is set once an access of its kind has gone the long way.
    private Shortcut.Permit permit;
    private @Nullable MappedWord toRead;
    private @Nullable MappedWord toWrite;
    private Runnable explainAllOnes = () -> {};

    RegisterLocation(Board board, RegisterHandle handle, Optional<Field> part) {
        this.device = board.name();
        this.gate = board.gate();
        this.handle = handle;
        permit = gate.permit();
        field = part.orElse(null);
        mask = part.map(Field::mask).orElse(handle.register().mask());
        lsb = Long.numberOfTrailingZeros(mask);

        whyForceIsNeeded = doubtAboutWriting(handle, part).orElse(null);
        bitsToReadBack = bitsToReadBack(handle, part);
    }

    @Override
    public String name() {
        return handle.register().name() + (field == null ? "" : "." + field.name());
    }

    @Override
    public Optional<Register> register() {
        return Optional.of(handle.register());
    }

    @Override
    public Optional<Field> field() {
        return Optional.ofNullable(field);
    }

    @Override
    public Region region() {
        return handle.region();
    }

    @Override
    public long offset() {
        return handle.offset();
    }

    @Override
    public Width width() {
        return handle.width();
    }

    @Override
    public long readWhole() {
        MappedWord word = toRead;
        if (word == null || !permit.isValid()) {
            return readTheLongWay();
        }
        int value = word.read();
        if (value == -1) {
            explainAllOnes.run();
        }
        return Integer.toUnsignedLong(value);
    }

    @Override
    public long read() {
        return (readWhole() & mask) >>> lsb;
    }

    @Override
    public OptionalLong write(long value) {
        MappedWord word = toWrite;
        if (word == null || !permit.isValid() || value >>> Integer.SIZE != 0) {
            return writeTheLongWay(value);
        }
        word.write((int) value);
        gate.countWrite();
        return OptionalLong.empty();
    }

    private long readTheLongWay() {
        if (handle.register().mayHaveReadEffect()) {
            gate.admitForReal("read " + name() + ", which has an effect");
        }
        long value = handle.read();
        Shortcut shortcut = findShortcut();
        if (shortcut != null) {
            toRead = shortcut.word();
            explainAllOnes = shortcut.explainAllOnes();
        }
        return value;
    }

    private OptionalLong writeTheLongWay(long value) {
        long placed = field == null ? value : field.place(value);
        handle.width().checkFits(placed);
        if (whyForceIsNeeded != null && !gate.isForced()) {
            throw new RefusedException("refused to write " + name() + ": " + whyForceIsNeeded);
        }
        gate.admit();
        OptionalLong before = OptionalLong.empty();
        if (field == null) {
            handle.write(value);
        } else {
            before = OptionalLong.of(handle.write(field, value));
        }
        if (bitsToReadBack != 0 && !gate.isDryRun()) {
            checkHeld(placed);
        }
        if (field == null && bitsToReadBack == 0 && !gate.isDryRun()) {
            Shortcut shortcut = findShortcut();
            toWrite = shortcut == null || shortcut.watched().getAsBoolean() ? null : shortcut.word();
        }
        return before;
    }

    private @Nullable Shortcut findShortcut() {
        if (!permit.isValid()) {
            permit = gate.permit();
            toRead = null;
            toWrite = null;
        }
        return handle.register().width() == Integer.SIZE ? Shortcut.through(handle.region(), handle.offset()) : null;
    }

    private void checkHeld(long placed) {
        long found = handle.read();
        if (((found ^ placed) & bitsToReadBack) != 0) {
            throw new DeviceException("the write to " + name() + " did not hold: "
                    + handle.register().name() + " reads " + handle.width().hex(found) + ". " + device
                    + " does not let the host change it");
        }
    }

    private static Optional<String> doubtAboutWriting(RegisterHandle handle, Optional<Field> field) {
        if (handle.register().has(Flag.UNCONFIRMED)
                || field.filter(part -> part.flags().contains(Flag.UNCONFIRMED)).isPresent()) {
            return Optional.of(
                    "its position is carried over from another chip. Confirm it in an overlay, or pass --force");
        }
        return field.map(part -> part.access(handle.side()))
                .filter(rule -> rule == Access.RO || rule == Access.NA)
                .map(rule -> "it is read-only for the " + handle.side().name().toLowerCase(Locale.ROOT)
                        + ". --force writes it all the same");
    }

    /** The manual does not say which of the ATU's own registers a host may write, so such a write is read back. */
    private static long bitsToReadBack(RegisterHandle handle, Optional<Field> field) {
        Register register = handle.register();
        if (register.space() != Space.CONFIG || handle.side() != Side.HOST || !register.isSafeToRead()) {
            return 0;
        }
        long doubtful = register.bitsWith(Side.HOST, Access.UNKNOWN)
                & ~register.bitsActingOnOne(Side.HOST)
                & ~register.bitsWith(Side.CORE, Access.RO);
        // Without a field, bits that nobody is known to write may be status, which would differ for no fault.
        long storage = register.bitsWith(Side.CORE, Access.RW);
        return doubtful & field.map(Field::mask).orElse(storage != 0 ? storage : register.mask());
    }
}
