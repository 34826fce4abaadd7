package io.iopctl.driver;

import io.iopctl.driver.access.RegisterHandle;
import io.iopctl.driver.access.WriteGate;
import io.iopctl.error.DeviceException;
import io.iopctl.error.RefusedException;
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

/** A named register or field. */
record RegisterLocation(Board board, RegisterHandle handle, Optional<Field> field) implements Location {
    @Override
    public String name() {
        return handle.register().name() + field.map(part -> "." + part.name()).orElse("");
    }

    @Override
    public Optional<Register> register() {
        return Optional.of(handle.register());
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
        if (handle.register().mayHaveReadEffect()) {
            gate().admitForReal("read " + name() + ", which has an effect");
        }
        return handle.read();
    }

    @Override
    public OptionalLong write(long value) {
        long placed = field.map(part -> part.place(value)).orElse(value);
        handle.width().checkFits(placed);
        refuseDoubtfulWrite();
        gate().admit();
        OptionalLong before = OptionalLong.empty();
        if (field.isPresent()) {
            before = OptionalLong.of(handle.write(field.get(), value));
        } else {
            handle.write(value);
        }
        checkHeld(placed);
        return before;
    }

    private void refuseDoubtfulWrite() {
        if (gate().isForced()) {
            return;
        }
        Register register = handle.register();
        if (register.has(Flag.UNCONFIRMED)
                || field.filter(part -> part.flags().contains(Flag.UNCONFIRMED)).isPresent()) {
            throw new RefusedException(
                    "refused to write " + name() + ": its position is carried over from another chip."
                            + " Confirm it in an overlay, or pass --force");
        }
        Optional<Access> access = field.map(part -> part.access(handle.side()));
        if (access.filter(rule -> rule == Access.RO || rule == Access.NA).isPresent()) {
            throw new RefusedException("refused to write " + name() + ": it is read-only for the "
                    + handle.side().name().toLowerCase(Locale.ROOT) + ". --force writes it all the same");
        }
    }

    /** The manual does not say which of the ATU's own registers a host may write, so such a write is read back. */
    private void checkHeld(long placed) {
        Register register = handle.register();
        if (register.space() != Space.CONFIG
                || handle.side() != Side.HOST
                || !register.isSafeToRead()
                || gate().isDryRun()) {
            return;
        }
        long doubtful = register.bitsWith(Side.HOST, Access.UNKNOWN)
                & ~register.bitsActingOnOne(Side.HOST)
                & ~register.bitsWith(Side.CORE, Access.RO);
        // Without a field, bits that nobody is known to write may be status, which would differ for no fault.
        long storage = register.bitsWith(Side.CORE, Access.RW);
        long checked = doubtful & field.map(Field::mask).orElse(storage != 0 ? storage : register.mask());
        if (checked == 0) {
            return;
        }
        long found = handle.read();
        if (((found ^ placed) & checked) != 0) {
            throw new DeviceException("the write to " + name() + " did not hold: " + register.name() + " reads "
                    + handle.width().hex(found) + ". " + board.name() + " does not let the host change it");
        }
    }

    private WriteGate gate() {
        return board.function().gate();
    }
}
