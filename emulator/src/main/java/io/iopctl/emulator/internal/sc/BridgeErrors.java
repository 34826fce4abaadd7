package io.iopctl.emulator.internal.sc;

import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.RegisterFile;

/** The bridge's log. It holds one error, and only flags later ones (p495, p508). */
public final class BridgeErrors {
    private final Bits first;
    private final Bits more;
    private final Bits address;
    private final Bits upperAddress;

    BridgeErrors(RegisterFile registers) {
        first = registers.field("BECSR", "FIRST_ERROR");
        more = registers.field("BECSR", "MORE_ERRORS");
        address = registers.field("BERAR", "ADDRESS");
        upperAddress = registers.field("BERUAR", "ADDRESS_UPPER");
        address.readOnly();
        upperAddress.readOnly();
    }

    public void log(long failed) {
        if (first.isSet()) {
            more.raise();
        } else {
            address.set((int) failed);
            upperAddress.set((int) (failed >>> Integer.SIZE));
            first.raise();
        }
    }
}
