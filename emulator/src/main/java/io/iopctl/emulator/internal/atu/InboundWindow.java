package io.iopctl.emulator.internal.atu;

import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.Reg;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.setup.Layout;
import io.iopctl.regmap.Side;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One inbound memory window: a BAR, its limit and its translate value (p238-239). */
final class InboundWindow {
    private static final int TYPE_64_BIT = 2;

    private final Bits base;
    private final Bits ioSpace;
    private final Bits type;
    private final @Nullable Reg upperBase;
    private final Bits limit;
    private final Bits claimDisable;
    private final Bits value;
    private final Bits byteSwap;
    private final Reg upperValue;

    /** The ROM BAR's enable bit. The other BARs have none. */
    private final Bits enable;

    private InboundWindow(Reg bar, @Nullable Reg upperBar, Reg limit, Reg value, Reg upperValue) {
        this.base = bar.field("ADDRESS", "BASE");
        this.ioSpace = bar.optionalField("IO_SPACE");
        this.type = bar.optionalField("TYPE");
        this.enable = bar.optionalField("ENABLE");
        this.upperBase = upperBar;
        this.limit = limit.field("LIMIT", "MASK");
        this.claimDisable = limit.optionalField("CLAIM_DISABLE");
        this.value = value.field("ADDRESS");
        this.byteSwap = value.optionalField("BYTE_SWAP");
        this.upperValue = upperValue;
        // A base bit exists only where the limit has a 1, which is how the host finds the size (p318).
        bar.show(bits -> bits & (this.limit.inPlace() | ~base.mask()));
        bar.onWrite((side, ones) -> bar.set(bar.get()));
        if (upperBar != null) {
            upperBar.show(bits -> isWide() && this.limit.isSet() ? bits : 0);
            upperBar.onWrite((side, ones) -> upperBar.set(upperBar.get()));
        }
    }

    static InboundWindow numbered(RegisterFile registers, int n) {
        return new InboundWindow(
                registers.get("IABAR" + n),
                registers.get("IAUBAR" + n),
                registers.get("IALR" + n),
                registers.get("IATVR" + n),
                registers.get("IAUTVR" + n));
    }

    static InboundWindow rom(RegisterFile registers) {
        return new InboundWindow(
                registers.get("ERBAR"), null, registers.get("ERLR"), registers.get("ERTVR"), registers.get("ERUTVR"));
    }

    void preset(Layout.Window window) {
        type.preset(window.wide() ? TYPE_64_BIT : 0);
        base.register().optionalField("PREFETCHABLE").preset(window.prefetchable() ? 1 : 0);
        limit.register().preset(-window.size());
        value.register().preset((int) window.target());
        upperValue.preset((int) (window.target() >>> Integer.SIZE));
    }

    /** Makes the limit and translate registers ignore configuration writes. */
    void lockAgainstHost() {
        for (Reg register : List.of(limit.register(), value.register(), upperValue)) {
            register.guard((side, write) -> !write || side == Side.CORE);
        }
    }

    boolean claims(long pciAddress) {
        int mask = limit.inPlace();
        int bar = base.register().stored();
        if (mask == 0 || (((int) pciAddress ^ bar) & mask) != 0) {
            return false;
        }
        int upper = upperBase != null && isWide() ? upperBase.stored() : 0;
        return (int) (pciAddress >>> Integer.SIZE) == upper
                && !claimDisable.isSet()
                && !ioSpace.isIn(bar)
                && (bar & enable.mask()) == enable.mask();
    }

    /** An OR, not a sum: a translate value that is not aligned to the size garbles the address (p239). */
    long translate(long pciAddress) {
        int low = ((int) pciAddress & ~limit.inPlace()) | value.inPlace();
        return ((long) upperValue.get() << Integer.SIZE) | Integer.toUnsignedLong(low);
    }

    /** Data or byte lanes, as they are on the other side of the window (p255). */
    int across(int dword) {
        return byteSwap.isSet() ? Integer.reverseBytes(dword) : dword;
    }

    private boolean isWide() {
        return (type.register().stored() & type.mask()) == type.insert(0, TYPE_64_BIT);
    }
}
