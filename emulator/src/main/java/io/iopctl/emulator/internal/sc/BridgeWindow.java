package io.iopctl.emulator.internal.sc;

import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Wiring;

/** The bridge's one window from the south bus to the north bus (p492, p504). It starts out over the SRAM. */
public final class BridgeWindow {
    private final Bits base;
    private final Bits upperBase;
    private final Bits limit;

    BridgeWindow(Wiring wiring, RegisterFile registers) {
        base = registers.field("BWBAR", "BASE");
        upperBase = registers.field("BWUBAR", "BASE_UPPER");
        limit = registers.field("BWLR", "LIMIT");
        long sram = wiring.constant("SRAM_BASE");
        base.register().preset((int) sram);
        upperBase.preset((int) (sram >>> Integer.SIZE));
        limit.register().preset((int) -wiring.constant("SRAM_SIZE"));
    }

    public boolean covers(long address) {
        int compared = -Integer.lowestOneBit(limit.inPlace());
        return compared != 0
                && (((int) address ^ base.inPlace()) & compared) == 0
                && address >>> Integer.SIZE == upperBase.get();
    }
}
