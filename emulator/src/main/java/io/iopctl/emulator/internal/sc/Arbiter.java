package io.iopctl.emulator.internal.sc;

import io.iopctl.emulator.Violation;
import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.BusAbort;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Wiring;

/** Grants the internal bus (p486). Of the initiators that IBACR can disable, only the host's ATU is affected here. */
public final class Arbiter {
    private final Bits atuDisabled;

    Arbiter(Wiring wiring, RegisterFile registers) {
        String field = wiring.keys().express() ? "ATUE_DISABLE" : "ATUX_DISABLE";
        atuDisabled = registers.field("IBACR", field);
        atuDisabled.register().onWrite((side, ones) -> {
            if (atuDisabled.isSet()) {
                String message = "IBACR." + field + " cuts the host off from the internal bus until a reset";
                wiring.violations().add(Violation.Kind.BAD_SETUP, message);
            }
        });
    }

    /** The mistake was recorded when it was made. */
    public void grantAtu() {
        if (atuDisabled.isSet()) {
            throw BusAbort.injected("the arbiter grants the ATU nothing");
        }
    }
}
