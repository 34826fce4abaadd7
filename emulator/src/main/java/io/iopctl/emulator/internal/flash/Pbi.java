package io.iopctl.emulator.internal.flash;

import io.iopctl.emulator.Violation;
import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.LazyPart;
import io.iopctl.emulator.internal.core.Peripheral;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.ViolationLog;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.setup.FlashPart;
import io.iopctl.emulator.internal.setup.Layout;
import io.iopctl.internal.text.Hex;

/** The Peripheral Bus Interface: window 0 (p556) leads to the flash. Nothing is behind window 1. */
public final class Pbi extends Peripheral {
    /** The code for 20 wait states, which RedBoot uses. */
    private static final int SLOWEST = 7;

    private static final int CORE_800_MHZ = 2;

    private final Bits enable;
    private final Bits base;
    private final Bits limit;
    private final Bits busWidth;
    private final int busBytes;
    private final LazyPart<FlashChip> flash;
    private final ViolationLog violations;

    public Pbi(Wiring wiring, FlashMeter meter, Runnable cutPower) {
        super(wiring, "pbi");
        violations = wiring.violations();
        busBytes = wiring.keys().flash().busBytes();
        flash = new LazyPart<>(wiring, "flash", () -> new FlashChip(wiring, meter, cutPower));
        enable = registers.field("PBCR", "ENABLE");
        base = registers.field("PBBAR0", "BASE");
        limit = registers.field("PBLR0", "LIMIT");
        busWidth = registers.field("PBBAR0", "BUS_WIDTH");
        base.register().preset(wiring.keys().firmware() ? (int) Layout.FLASH : 0);
        limit.register().preset(-FlashPart.SIZE);
        busWidth.preset(busBytes - 1);
        registers.field("PBBAR0", "ADDRESS_WAIT").preset(SLOWEST);
        registers.field("PBBAR0", "RECOVERY_WAIT").preset(SLOWEST);
        registers.field("PBISR", "OUT_OF_RANGE").readOnly();
        registers.field("PFR", "CORE_FREQ").preset(CORE_800_MHZ);
        registers.field("ESSTSR0", "INTERFACE_SEL_PCIX_N").follow(wiring.keys()::express);
        registers.field("ESSTSR0", "CONTROLLER_ONLY_N").follow(() -> true);
    }

    @Override
    public boolean claims(long address) {
        return inWindow(address) || super.claims(address);
    }

    @Override
    public int read(long address, int lanes) {
        if (!inWindow(address)) {
            return super.read(address, lanes);
        }
        return widthMatches() ? flash.get().read(flashOffset(address), lanes) : -1;
    }

    @Override
    public void write(long address, int lanes, int value) {
        if (!inWindow(address)) {
            super.write(address, lanes, value);
        } else if (widthMatches()) {
            writeFlash(flashOffset(address), lanes, value);
        }
    }

    @Override
    public boolean takesBursts(long address) {
        return inWindow(address);
    }

    @Override
    public void reset(Reset reset) {
        super.reset(reset);
        flash.reset(reset);
    }

    /** A write must be exactly one cycle of the peripheral bus (p553). */
    private void writeFlash(int dword, int lanes, int value) {
        int shift = Integer.numberOfTrailingZeros(lanes);
        int offset = dword + shift / Byte.SIZE;
        if (Integer.bitCount(lanes) == busBytes * Byte.SIZE) {
            flash.get().write(offset, (value & lanes) >>> shift);
        } else {
            violations.add(
                    Violation.Kind.BAD_WIDTH,
                    Integer.bitCount(lanes) + "-bit write at flash offset " + Hex.of(offset) + ", on a bus of "
                            + busBytes * Byte.SIZE + " bits");
        }
    }

    private boolean inWindow(long address) {
        return address >>> Integer.SIZE == 0
                && limit.isSet()
                && (((int) address ^ base.inPlace()) & -windowSize()) == 0
                && enable.isSet()
                && !super.claims(address);
    }

    private boolean widthMatches() {
        boolean matches = busWidth.get() == busBytes - 1;
        if (!matches) {
            violations.add(
                    Violation.Kind.BAD_SETUP, "PBBAR0.BUS_WIDTH is not the flash's " + busBytes * Byte.SIZE + " bits");
        }
        return matches;
    }

    /** The part repeats in a window that is larger than it. */
    private int flashOffset(long address) {
        return (int) address & (windowSize() - 1) & (FlashPart.SIZE - 1);
    }

    private int windowSize() {
        return Integer.lowestOneBit(limit.inPlace());
    }
}
