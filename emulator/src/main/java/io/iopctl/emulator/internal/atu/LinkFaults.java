package io.iopctl.emulator.internal.atu;

import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.setup.Fault;
import io.iopctl.emulator.internal.setup.FaultKind;

/** The injected faults of a PCI Express link. They show in the registers without being stored there. */
final class LinkFaults {
    /** An error that a bad link causes again with any traffic, and that the host can clear in between. */
    private static final class RecurringError {
        private boolean logged = true;
        private boolean detected = true;
    }

    private final RecurringError[] errors;

    LinkFaults(Wiring wiring, RegisterFile registers) {
        for (Fault fault : wiring.faults(FaultKind.LINK_WIDTH)) {
            Bits width = registers.field("PE_LSTS", "WIDTH");
            width.register().show(value -> width.insert(value, fault.number(0)));
        }
        errors = wiring.faults(FaultKind.AER).stream()
                .map(fault -> inject(registers, fault.name(0)))
                .toArray(RecurringError[]::new);
    }

    void onTraffic() {
        for (RecurringError error : errors) {
            error.logged = true;
            error.detected = true;
        }
    }

    private static RecurringError inject(RegisterFile registers, String name) {
        RecurringError error = new RecurringError();
        boolean correctable = registers.get("ERRCOR_STS").optionalField(name).mask() != 0;
        Bits status = registers.field(correctable ? "ERRCOR_STS" : "ERRUNC_STS", name);
        String severity = correctable
                ? "CORRECTABLE"
                : registers.field("ERRUNC_SEV", name).isSet() ? "FATAL" : "NONFATAL";
        Bits summary = registers.field("PE_DSTS", severity + "_DETECTED");
        status.register().show(value -> error.logged ? value | status.mask() : value);
        status.register().onWrite((side, ones) -> error.logged &= !status.isIn(ones));
        summary.register().show(value -> error.detected ? value | summary.mask() : value);
        summary.register().onWrite((side, ones) -> error.detected &= !summary.isIn(ones));
        if (!correctable) {
            Bits first = registers.field("ADVERR_CTL", "FIRST_ERROR");
            first.register()
                    .show(value -> error.logged && status.register().stored() == 0
                            ? first.insert(value, status.lsb())
                            : value);
        }
        return error;
    }
}
