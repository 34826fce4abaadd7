package io.iopctl.emulator.internal.pmon;

import io.iopctl.emulator.internal.atu.InboundTraffic;
import io.iopctl.emulator.internal.core.Timeline;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.regmap.Unit;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/** Running totals of the events, by code. A counter takes differences, so counting costs nothing. */
final class Events {
    /** The internal bus clock that PFR reports, 400 MHz. */
    private static final long PICOS_PER_CLOCK = 2500;

    private static final long PICOS_PER_NANO = 1000;

    private final Timeline timeline;
    private final int clock;
    private final Map<Integer, LongSupplier> pulses = new HashMap<>();

    Events(Wiring wiring, InboundTraffic traffic) {
        Unit facts = wiring.map().unit("pmon");
        timeline = wiring.timeline();
        clock = code(facts, "CLOCK");
        LongSupplier both = () -> traffic.reads() + traffic.writes();
        if (wiring.keys().express()) {
            pulses.put(code(facts, "ATUE_INBOUND_DATA"), both);
        } else {
            pulses.put(code(facts, "ATUX_INBOUND_DATA"), both);
            pulses.put(code(facts, "ATUX_INBOUND_READ"), traffic::reads);
            pulses.put(code(facts, "ATUX_INBOUND_WRITE"), traffic::writes);
        }
    }

    /** Rising edges, or else clocks with the event high (p731). A data cycle is one of each. */
    long total(int event, boolean edges) {
        if (isAlwaysHigh(event)) {
            return edges ? 0 : clocks(timeline.nanos());
        }
        return pulses.getOrDefault(event, () -> 0).getAsLong();
    }

    boolean isAlwaysHigh(int event) {
        return event == clock;
    }

    /** In two parts, because the picoseconds would overflow. */
    private static long clocks(long nanos) {
        return nanos / PICOS_PER_CLOCK * PICOS_PER_NANO + nanos % PICOS_PER_CLOCK * PICOS_PER_NANO / PICOS_PER_CLOCK;
    }

    private static int code(Unit facts, String event) {
        return (int) facts.constant("EVENT_" + event).value();
    }
}
