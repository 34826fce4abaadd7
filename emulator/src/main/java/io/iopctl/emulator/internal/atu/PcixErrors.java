package io.iopctl.emulator.internal.atu;

import io.iopctl.emulator.internal.core.BusAbort;
import io.iopctl.emulator.internal.core.RegisterFile;

/** The error bits of the PCI-X ATU, on a bus that runs in PCI-X mode. */
final class PcixErrors implements ErrorLog {
    private final RegisterFile registers;

    PcixErrors(RegisterFile registers) {
        this.registers = registers;
    }

    @Override
    public void notDecoded(Request request) {
        // The host's bridge sees a master abort. The board never took part, so it logs nothing.
    }

    @Override
    public void aborted(Request request, BusAbort abort) {
        if (abort.isUnclaimed()) {
            // Internal bus errors cannot be masked (p115).
            registers.field("ATUISR", "INTERNAL_MASTER_ABORT").raise();
        }
        if (!request.write()) {
            raiseUnlessMasked("SENT_SPLIT_ERROR"); // p116
        } else if (registers.field("ATUCMD", "SERR_ENABLE", "SERR_EN").isSet()) {
            registers.field("ATUSR", "SIGNALED_SERR").raise(); // p124
            raiseUnlessMasked("SERR_ASSERTED");
        }
    }

    @Override
    public void refusedByHost(boolean write) {
        registers.field("ATUSR", "RECEIVED_MASTER_ABORT").raise(); // p109
        raiseUnlessMasked("MASTER_ABORT");
    }

    /** A mask keeps the status bit from being set at all (p116). */
    private void raiseUnlessMasked(String cause) {
        if (!registers.field("ATUIMR", cause).isSet()) {
            registers.field("ATUISR", cause).raise();
        }
    }
}
