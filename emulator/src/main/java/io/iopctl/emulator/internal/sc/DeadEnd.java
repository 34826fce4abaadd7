package io.iopctl.emulator.internal.sc;

import io.iopctl.emulator.Violation;
import io.iopctl.emulator.internal.core.BusAbort;
import io.iopctl.emulator.internal.core.Target;
import io.iopctl.internal.text.Hex;

/** Attached last: what the bridge takes north, and no unit claims there, ends in a master abort that it logs. */
public record DeadEnd(BridgeWindow window, BridgeErrors errors) implements Target {
    @Override
    public boolean claims(long address) {
        return window.covers(address);
    }

    @Override
    public int read(long address, int lanes) {
        throw abort(address);
    }

    @Override
    public void write(long address, int lanes, int value) {
        throw abort(address);
    }

    @Override
    public boolean takesBursts(long address) {
        return true;
    }

    private BusAbort abort(long address) {
        errors.log(address);
        return BusAbort.mistake(
                Violation.Kind.UNCLAIMED_ADDRESS,
                "no unit behind the bridge claims internal address " + Hex.of(address, 8));
    }
}
