package io.iopctl.emulator.internal.memory;

import io.iopctl.emulator.internal.core.BusAbort;
import io.iopctl.emulator.internal.core.Target;
import io.iopctl.emulator.internal.sc.BridgeErrors;
import io.iopctl.emulator.internal.sc.BridgeWindow;

/** The SRAM as the south bus sees it: only through the bridge's window (p492), which logs a read that aborts. */
public record Bridge(BridgeWindow window, BridgeErrors errors, Sram sram) implements Target {
    @Override
    public boolean claims(long address) {
        return sram.contains(address) && window.covers(address);
    }

    @Override
    public int read(long address, int lanes) {
        try {
            return sram.read((int) (address - sram.base()));
        } catch (BusAbort abort) {
            errors.log(address);
            throw abort;
        }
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
}
