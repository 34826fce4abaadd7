package io.iopctl.emulator.internal.atu;

import io.iopctl.emulator.internal.state.BoardState;
import io.iopctl.emulator.internal.state.Cell;

/** How many of the host's accesses an inbound window has taken. Each is one data cycle, of 1 to 8 bytes (p759). */
public final class InboundTraffic {
    private final Cell reads;
    private final Cell writes;

    InboundTraffic(BoardState state) {
        reads = state.cell("atu.inbound-reads", 0);
        writes = state.cell("atu.inbound-writes", 0);
    }

    public long reads() {
        return reads.get();
    }

    public long writes() {
        return writes.get();
    }

    void count(boolean write) {
        Cell total = write ? writes : reads;
        total.set(total.get() + 1);
    }
}
