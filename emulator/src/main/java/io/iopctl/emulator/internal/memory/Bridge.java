package io.iopctl.emulator.internal.memory;

import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.Part;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Target;
import io.iopctl.emulator.internal.core.Wiring;

/** The bridge to the north bus. The ATU reaches the SRAM only through its one window (p492, p504). */
public final class Bridge implements Part, Target {
    private final RegisterFile registers;
    private final Bits base;
    private final Bits upperBase;
    private final Bits limit;
    private final Sram sram;

    public Bridge(Wiring wiring, Sram sram) {
        this.sram = sram;
        registers = wiring.registers("sc");
        base = registers.field("BWBAR", "BASE");
        upperBase = registers.field("BWUBAR", "BASE_UPPER");
        limit = registers.field("BWLR", "LIMIT");
        base.register().preset((int) sram.base());
        upperBase.preset((int) (sram.base() >>> Integer.SIZE));
        limit.register().preset(-sram.size());
        wiring.bus().attach(this);
        wiring.attachToPmmr(registers);
    }

    @Override
    public boolean claims(long address) {
        int compared = -Integer.lowestOneBit(limit.inPlace());
        return sram.contains(address)
                && compared != 0
                && (((int) address ^ base.inPlace()) & compared) == 0
                && address >>> Integer.SIZE == upperBase.get();
    }

    @Override
    public int read(long address, int lanes) {
        return sram.read((int) (address - sram.base()));
    }

    @Override
    public void write(long address, int lanes, int value) {
        sram.write((int) (address - sram.base()), lanes, value);
    }

    @Override
    public boolean takesBursts(long address) {
        return true;
    }

    @Override
    public boolean hasSideEffects() {
        return false;
    }

    @Override
    public void reset(Reset reset) {
        registers.reset(reset);
    }
}
