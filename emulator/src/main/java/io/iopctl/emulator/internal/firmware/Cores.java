package io.iopctl.emulator.internal.firmware;

import io.iopctl.emulator.internal.atu.Atu;
import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.Part;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.state.Cell;
import io.iopctl.regmap.Unit;
import java.util.List;

/** The two cores, which PCSR holds in reset (p773). Only the application core runs anything: the firmware stand-in. */
public final class Cores implements Part {
    private final Part[] firmware;
    private final Bits control;
    private final int holdLevel;
    private final int applicationCore;
    private final Cell booted;

    public Cores(Wiring wiring, Atu atu, List<Part> firmware) {
        this.firmware = firmware.toArray(new Part[0]);
        Unit facts = wiring.map().unit(wiring.keys().express() ? "atue" : "atux");
        holdLevel = (int) facts.constant("CORE_HOLD_LEVEL").value();
        applicationCore = 1 << facts.constant("CORE1_RESET_BIT").value();
        booted = wiring.state().cell("firmware.booted", 1);
        control = atu.registers().field("PCSR", "CORE_RESET");
        control.preset(holdLevel == 0 ? -1 : 0);
        atu.registers().field("PCSR", "CORE_IN_RESET").show(this::heldCores);
    }

    @Override
    public void reset(Reset reset) {
        booted.set(false);
        if (!isHeld()) {
            boot(reset);
        }
    }

    @Override
    public void settle() {
        if (isHeld()) {
            booted.set(false);
            return;
        }
        if (!booted.isSet()) {
            boot(Reset.INTERNAL_BUS);
        }
        for (Part service : firmware) {
            service.settle();
        }
    }

    private void boot(Reset reset) {
        for (Part service : firmware) {
            service.reset(reset);
        }
        booted.set(true);
    }

    private boolean isHeld() {
        return (heldCores() & applicationCore) != 0;
    }

    private int heldCores() {
        int pcsr = control.register().stored();
        return ((holdLevel == 0 ? ~pcsr : pcsr) & control.mask()) >>> control.lsb();
    }
}
