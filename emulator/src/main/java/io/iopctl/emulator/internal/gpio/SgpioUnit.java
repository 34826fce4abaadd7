package io.iopctl.emulator.internal.gpio;

import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.Reg;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Timeline;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.state.Cell;
import io.iopctl.regmap.Unit;
import java.util.concurrent.TimeUnit;

/** One unit's eight drives. Their outputs are worked out from the clock whenever the inputs are read. */
final class SgpioUnit {
    private record Output(Bits select, Bits invert, Bits jog) {}

    private static final int DRIVES = 8;
    private static final int OUTPUTS = 3;

    /** Jog lifts a signal for 250 ms after 4 s low (p467). */
    private static final long JOG_LOW_MILLIS = 4000;

    private static final long JOG_HIGH_MILLIS = 250;

    private final Unit facts;
    private final Timeline timeline;
    private final Bits serial;
    private final Reg patterns;
    private final Bits[] order = new Bits[DRIVES];
    private final Output[][] outputs = new Output[DRIVES][OUTPUTS];
    private final Cell patternsStarted;

    SgpioUnit(Wiring wiring, RegisterFile registers, int unit) {
        facts = wiring.map().unit("sgpio");
        timeline = wiring.timeline();
        patternsStarted = wiring.state().cell("sgpio" + unit + ".patterns-started", 0);
        serial = registers.field("SGICR" + unit, "SGPIO_MODE");
        serial.preset(1); // p474
        patterns = registers.get("SGPBR" + unit);
        patterns.onWrite((side, ones) -> restartPatterns());
        for (int drive = 0; drive < DRIVES; drive++) {
            String half = (drive < DRIVES / 2 ? "LR" : "UR") + unit;
            order[drive] = registers.field("SGSD" + half, "ORDER" + drive);
            order[drive].preset(drive);
            int place = drive;
            registers.field("SGSID" + half, "DRIVE" + drive).show(() -> received(place));
            Reg sources = registers.get("SGODSR" + drive + "_" + unit);
            sources.onWrite((side, ones) -> restartPatterns());
            for (int n = 0; n < OUTPUTS; n++) {
                outputs[drive][n] = output(sources, "OD" + n);
            }
        }
    }

    void restartPatterns() {
        patternsStarted.set(timeline.nanos());
    }

    private Output output(Reg sources, String name) {
        Output output = new Output(
                sources.field(name + "_SELECT"), sources.field(name + "_INVERT"), sources.field(name + "_JOG"));
        output.select.preset(fact("SELECT_ENGINE"));
        output.jog.preset(1 - fact("JOG_ON"));
        return output;
    }

    /** Direct LED mode has no stream, and so no inputs. */
    private int received(int place) {
        if (!serial.isSet()) {
            return 0;
        }
        if (fact("ORDER_HOLDS_PLACE") == 0) {
            return sent(order[place].get() % DRIVES);
        }
        int bits = 0;
        for (int drive = 0; drive < DRIVES; drive++) {
            bits |= order[drive].get() == place ? sent(drive) : 0;
        }
        return bits;
    }

    private int sent(int drive) {
        long millis = TimeUnit.NANOSECONDS.toMillis(timeline.nanos() - patternsStarted.get());
        int bits = 0;
        for (int n = 0; n < OUTPUTS; n++) {
            bits |= isHigh(outputs[drive][n], millis) ? 1 << n : 0;
        }
        return bits;
    }

    private boolean isHigh(Output output, long millis) {
        int source = output.select.get();
        if (source == fact("SELECT_BLINK_A") || source == fact("SELECT_BLINK_B")) {
            String pattern = source == fact("SELECT_BLINK_A") ? "A" : "B";
            boolean high = inHighPhase(millis, blinkMillis(pattern + "_LOW"), blinkMillis(pattern + "_HIGH"));
            return high != output.invert.isSet();
        }
        // No disk is attached, so the protocol engines' signals stay low.
        boolean steady = (source == fact("SELECT_HIGH")) != output.invert.isSet();
        return steady || (output.jog.get() == fact("JOG_ON") && inHighPhase(millis, JOG_LOW_MILLIS, JOG_HIGH_MILLIS));
    }

    private long blinkMillis(String field) {
        return TimeUnit.SECONDS.toMillis((long) patterns.field(field).get() + fact("BLINK_BIAS")) / fact("BLINK_HZ");
    }

    private static boolean inHighPhase(long millis, long low, long high) {
        return high != 0 && Math.floorMod(millis, low + high) >= low;
    }

    private int fact(String name) {
        return (int) facts.constant(name).value();
    }
}
