package io.iopctl.emulator.internal.atu;

import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.RegisterFile;

/** The function's power state, by the rules of PCI power management 1.1, which its capability names. */
public final class PowerState {
    private static final int D0 = 0;
    private static final int D2 = 2;
    private static final int D3_HOT = 3;

    private final Bits state;
    private int before;
    private boolean woken;

    PowerState(RegisterFile registers) {
        state = registers.field("APMCSR", "POWER_STATE");
        state.register().guard((side, write) -> {
            before = state.get();
            return true;
        });
        state.register().onWrite((side, ones) -> changed());
    }

    /** Whether it has just gone from D3hot to D0. That resets a function, and is how Linux resets this one. */
    public boolean takeWakeUp() {
        boolean was = woken;
        woken = false;
        return was;
    }

    private void changed() {
        if (state.get() == D2) {
            // A function ignores the write of a state that it lacks.
            state.set(before);
        }
        woken = before == D3_HOT && state.get() == D0;
    }
}
