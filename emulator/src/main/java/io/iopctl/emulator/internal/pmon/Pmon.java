package io.iopctl.emulator.internal.pmon;

import io.iopctl.emulator.internal.atu.InboundTraffic;
import io.iopctl.emulator.internal.core.Peripheral;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Wiring;
import java.util.ArrayList;
import java.util.List;

/** Eight counters (p729). The events that happen here are the clock and the inbound data of the board's ATU. */
public final class Pmon extends Peripheral {
    private static final int COUNTERS = 8;

    private final List<Counter> counters = new ArrayList<>();

    public Pmon(Wiring wiring, InboundTraffic traffic) {
        super(wiring, "pmon");
        Events events = new Events(wiring, traffic);
        for (int n = 0; n < COUNTERS; n++) {
            counters.add(new Counter(wiring, registers, n, events));
        }
    }

    @Override
    public void reset(Reset reset) {
        super.reset(reset);
        counters.forEach(Counter::reset);
    }
}
