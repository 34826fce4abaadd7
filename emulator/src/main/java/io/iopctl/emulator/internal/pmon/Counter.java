package io.iopctl.emulator.internal.pmon;

import io.iopctl.emulator.Violation;
import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.Reg;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.ViolationLog;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.state.Cell;
import io.iopctl.internal.text.Hex;
import java.util.List;

/** One 32-bit counter. Every command acts at once, because the trigger's place in CMD is not known. */
final class Counter {
    // The opcodes (p751).
    private static final int STOP = 0x0;
    private static final int START = 0x1;
    private static final int SAMPLE = 0x2;
    private static final int RESET = 0x4;
    private static final int RESTART = 0x5;
    private static final int SAMPLE_AND_RESTART = 0x6;
    private static final int PRELOAD = 0xF;

    private final Events events;
    private final ViolationLog violations;
    private final Bits opcode;
    private final Reg selection;
    private final Reg data;
    private final Bits active;
    private final Cell count;

    /** What {@link #netTotal} was when the count was last brought up to date. */
    private final Cell mark;

    Counter(Wiring wiring, RegisterFile registers, int n, Events events) {
        this.events = events;
        violations = wiring.violations();
        opcode = registers.field("PMON_CMD" + n, "OPCODE");
        selection = registers.get("PMON_EVR" + n);
        data = registers.get("PMON_DATA" + n);
        count = wiring.state().cell("pmon" + n + ".count", 0);
        mark = wiring.state().cell("pmon" + n + ".mark", 0);
        Reg status = registers.get("PMON_STS" + n);
        active = status.field("ACTIVE");
        active.readOnly();
        for (String direction : List.of("INC", "DEC")) {
            Bits event = selection.field(direction + "_EVENT");
            status.field(direction + "_SEEN").follow(() -> events.isAlwaysHigh(event.get()));
        }
        status.onRead(status.field("IN_USE")::raise); // p754
        opcode.register().onWrite((side, ones) -> obey());
        selection.guard((side, write) -> {
            update();
            return true;
        });
        selection.onWrite((side, ones) -> mark.set(netTotal()));
    }

    void reset() {
        count.set(0);
    }

    private void obey() {
        update();
        switch (opcode.get()) {
            case STOP -> active.clear();
            case START -> active.raise();
            case SAMPLE -> data.set((int) count.get());
            case RESET -> {
                count.set(0);
                active.clear();
            }
            case RESTART -> restart();
            case SAMPLE_AND_RESTART -> {
                data.set((int) count.get());
                restart();
            }
            case PRELOAD -> count.set(data.get());
            default -> violations.add(Violation.Kind.BAD_SETUP, "PMON has no opcode " + Hex.of(opcode.get()));
        }
    }

    private void restart() {
        count.set(0);
        active.raise();
    }

    private void update() {
        long total = netTotal();
        if (active.isSet()) {
            count.set(count.get() + total - mark.get());
        }
        mark.set(total);
    }

    private long netTotal() {
        return total("INC") - total("DEC");
    }

    private long total(String direction) {
        return events.total(
                selection.field(direction + "_EVENT").get(),
                selection.field(direction + "_OCCURRENCE").isSet());
    }
}
