package io.iopctl.driver.sc;

import io.iopctl.driver.atu.AddressMap;
import io.iopctl.driver.atu.InternalBus;
import io.iopctl.driver.internal.Pmmr;
import io.iopctl.error.DeviceException;
import io.iopctl.error.RefusedException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.Internal;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.regmap.Access;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Side;
import io.iopctl.regmap.Unit;
import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The bridge between the internal buses. The ATU reaches the SRAM only through its one window (p492, p504). */
public final class Bridge {
    private static final Logger LOG = LoggerFactory.getLogger(Bridge.class);

    private final Pmmr pmmr;
    private final InternalBus bus;
    private final AddressMap addresses;
    private final Unit unit;
    private final Register base;
    private final Register upperBase;
    private final Register limit;
    private boolean sramChecked;

    /** The part of the north bus that the ATU can reach. Its size is 0 if the limit has no bit set. */
    public record Window(long start, long size) {
        public boolean covers(AddressMap.Area area) {
            return area.start() >= start && area.start() + area.size() <= start + size;
        }

        /** In words. */
        public String label() {
            return size == 0 ? "closed" : Numbers.size(size) + " at " + Hex.of(start);
        }
    }

    /**
     * The one error that the bridge logs.
     *
     * @param more whether others came after it
     */
    public record LoggedError(long address, boolean more) {
        /** In words. */
        public String label() {
            return "at bus:" + Hex.of(address) + (more ? ", and more after it" : "");
        }
    }

    /** @hidden */
    @Internal
    public Bridge(Pmmr pmmr, InternalBus bus, AddressMap addresses) {
        this.pmmr = pmmr;
        this.bus = bus;
        this.addresses = addresses;
        unit = pmmr.unit("sc");
        base = unit.register("BWBAR");
        upperBase = unit.register("BWUBAR");
        limit = unit.register("BWLR");
    }

    public Window window() {
        long size = Long.lowestOneBit(pmmr.read(limit) & limit.field("LIMIT").mask());
        long start = upperBase.field("BASE_UPPER").extract(pmmr.read(upperBase)) << Integer.SIZE
                | (pmmr.read(base) & base.field("BASE").mask());
        return new Window(start & -size, size);
    }

    /** Moves the window onto the SRAM. Whatever used it elsewhere is cut off. */
    public void coverSram() {
        AddressMap.Area sram = addresses.sram();
        move(new Window(sram.start(), sram.size()));
    }

    /**
     * Runs something with the window on a register of the north bus, and so off the SRAM (p504).
     *
     * @hidden
     */
    @Internal
    public <T> T whileAimedAt(Register register, Supplier<T> action) {
        pmmr.gate().admitForReal("aim the bridge at " + register.name());
        long size = Long.lowestOneBit(limit.field("LIMIT").mask());
        long limitBefore = pmmr.read(limit);
        long upperBefore = pmmr.read(upperBase);
        long baseBefore = pmmr.read(base);
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(() -> pmmr.write(limit, limitBefore));
            cleanup.add(() -> pmmr.write(upperBase, upperBefore));
            cleanup.add(() -> pmmr.write(base, baseBefore));
            move(new Window((addresses.pmmr().start() + register.offset()) & -size, size));
            return action.get();
        }
    }

    public Optional<LoggedError> loggedError() {
        Register status = unit.register("BECSR");
        long flags = pmmr.read(status);
        if (!status.field("FIRST_ERROR").isSet(flags)) {
            return Optional.empty();
        }
        long upper = unit.field("BERUAR", "ADDRESS_UPPER").extract(pmmr.read(unit.register("BERUAR")));
        return Optional.of(new LoggedError(
                upper << Integer.SIZE | pmmr.read(unit.register("BERAR")),
                status.field("MORE_ERRORS").isSet(flags)));
    }

    public void clearError() {
        Register status = unit.register("BECSR");
        pmmr.write(status, status.bitsWith(Side.CORE, Access.RC));
    }

    /**
     * Refuses if the window is seen not to cover the SRAM, since nothing would claim an access. The answer is kept
     * until {@link #forgetCheck}.
     *
     * @hidden
     */
    @Internal
    public void checkCoversSram() {
        if (sramChecked) {
            return;
        }
        Optional<Window> missing = harmlessLook().filter(window -> !window.covers(addresses.sram()));
        if (missing.isPresent()) {
            throw new UnavailableException("the SRAM is out of reach: the window of the bus bridge is "
                    + missing.get().label() + ", which does not cover it. Firmware may rely on that; if not, run"
                    + " 'iopctl sc cover-sram'");
        }
        sramChecked = true;
    }

    /**
     * To be called when the window may have moved.
     *
     * @hidden
     */
    @Internal
    public void forgetCheck() {
        sramChecked = false;
    }

    /** An inbound window is borrowed for the look only if the SRAM needs one too, or the board is being written. */
    private Optional<Window> harmlessLook() {
        boolean mayBorrow = !bus.covers(addresses.sram().start()) || pmmr.gate().allowsSideEffects();
        if (!mayBorrow && !bus.covers(addresses.pmmr().start() + limit.offset())) {
            return Optional.empty();
        }
        try {
            return Optional.of(window());
        } catch (RefusedException | UnavailableException e) {
            LOG.debug("the bridge window goes unchecked: {}", e.getMessage());
            return Optional.empty();
        }
    }

    /** The window is at its smallest while its base changes, so that it sweeps over as little as can be. */
    private void move(Window wanted) {
        Field mask = limit.field("LIMIT");
        long otherBits = pmmr.read(limit) & ~mask.mask();
        Field low = base.field("BASE");
        pmmr.write(limit, otherBits | mask.mask());
        pmmr.handle(upperBase).write(upperBase.field("BASE_UPPER"), wanted.start() >>> Integer.SIZE);
        pmmr.handle(base).write(low, low.extract(wanted.start()));
        pmmr.write(limit, otherBits | (-wanted.size() & mask.mask()));
        if (!pmmr.gate().isDryRun() && !window().equals(wanted)) {
            throw new DeviceException("the bridge window did not move to " + Hex.of(wanted.start()) + "; it is "
                    + window().label() + ". This board does not let the host change it");
        }
    }
}
