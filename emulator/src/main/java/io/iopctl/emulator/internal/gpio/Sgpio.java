package io.iopctl.emulator.internal.gpio;

import io.iopctl.emulator.internal.core.Peripheral;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Wiring;
import java.util.ArrayList;
import java.util.List;

/** Two SGPIO units (p458), each cabled to a backplane that sends every place of the bit stream back as it got it. */
public final class Sgpio extends Peripheral {
    private static final int UNITS = 2;

    private final List<SgpioUnit> units = new ArrayList<>();

    public Sgpio(Wiring wiring) {
        super(wiring, "sgpio");
        for (int n = 0; n < UNITS; n++) {
            units.add(new SgpioUnit(wiring, registers, n));
        }
    }

    @Override
    public void reset(Reset reset) {
        super.reset(reset);
        units.forEach(SgpioUnit::restartPatterns);
    }
}
