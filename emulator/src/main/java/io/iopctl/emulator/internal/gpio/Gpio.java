package io.iopctl.emulator.internal.gpio;

import io.iopctl.emulator.Violation;
import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.Peripheral;
import io.iopctl.emulator.internal.core.ViolationLog;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.setup.Fault;
import io.iopctl.emulator.internal.setup.FaultKind;
import java.util.List;

/** Sixteen pins with pull-ups (p725-728). The board wires pin n to pin n + 8. */
public final class Gpio extends Peripheral {
    private static final int WIRES = 8;
    private static final int ALL_WIRES = (1 << WIRES) - 1;

    private final Bits inputOnly;
    private final Bits output;
    private final List<Fault> stuckPins;
    private final ViolationLog violations;

    public Gpio(Wiring wiring) {
        super(wiring, "gpio");
        inputOnly = registers.field("GPOE", "OUTPUT_DISABLE");
        output = registers.field("GPOD", "OUTPUT");
        stuckPins = wiring.faults(FaultKind.GPIO_STUCK);
        violations = wiring.violations();
        registers.field("GPID", "INPUT").show(this::levels);
    }

    @Override
    public void write(long address, int lanes, int value) {
        int before = contested();
        super.write(address, lanes, value);
        int fresh = contested() & ~before;
        if (fresh != 0) {
            int pin = Integer.numberOfTrailingZeros(fresh);
            violations.add(
                    Violation.Kind.CONTENTION,
                    "GPIO pins " + pin + " and " + (pin + WIRES) + " are wired together, and drive different levels");
        }
    }

    /** Low wins on a contested wire. */
    private int levels() {
        int high = ~wiresDriven(~output.get()) & ALL_WIRES;
        int levels = high | (high << WIRES);
        for (Fault fault : stuckPins) {
            levels = (levels & ~(1 << fault.number(0))) | (fault.number(1) << fault.number(0));
        }
        return levels;
    }

    private int contested() {
        return wiresDriven(output.get()) & wiresDriven(~output.get());
    }

    /** The wires on which one of these pins is an output. */
    private int wiresDriven(int pins) {
        int driving = pins & ~inputOnly.get();
        return (driving | (driving >>> WIRES)) & ALL_WIRES;
    }
}
