package io.iopctl.emulator.internal.flash;

import io.iopctl.emulator.Violation;
import io.iopctl.emulator.internal.core.Part;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Target;
import io.iopctl.emulator.internal.core.ViolationLog;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.setup.Fault;
import io.iopctl.emulator.internal.setup.FaultKind;
import io.iopctl.emulator.internal.setup.FlashPart;
import io.iopctl.internal.text.Hex;

/** A NOR flash part, at its pins. Offsets are in bytes. */
final class FlashChip implements Part {
    private final int busBytes;
    private final FlashArray array;
    private final WriteMachine machine;
    private final CommandSet commands;
    private final FlashMeter meter;
    private final ViolationLog violations;
    private final Runnable cutPower;
    private long lastWrite = Long.MAX_VALUE;

    FlashChip(Wiring wiring, FlashMeter meter, Runnable cutPower) {
        this.meter = meter;
        this.cutPower = cutPower;
        violations = wiring.violations();
        FlashPart part = wiring.keys().flash();
        busBytes = part.busBytes();
        array = new FlashArray(wiring);
        QueryTable table = new QueryTable(part, array);
        machine = new WriteMachine(wiring, array, table, meter);
        commands = part.isIntel()
                ? new IntelCommands(wiring, array, table, machine)
                : new AmdCommands(wiring, array, table, machine);
        for (Fault fault : wiring.faults(FaultKind.POWER_CUT)) {
            lastWrite = Math.min(lastWrite, fault.number(0));
        }
    }

    /** A read that is wider than the bus takes several cycles (p546), and each one moves a toggle bit. */
    int read(int dword, int lanes) {
        machine.finishIfDue();
        if (commands.showsArray()) {
            return array.read(dword);
        }
        int value = 0;
        for (int offset = dword; offset < dword + Integer.BYTES; offset += busBytes) {
            int cycle = Target.lanes(offset, busBytes);
            if ((lanes & cycle) != 0) {
                value |= (commands.read(offset) << Target.shift(offset)) & cycle;
            }
        }
        return value;
    }

    /** One bus cycle. */
    void write(int offset, int value) {
        machine.finishIfDue();
        if (!machine.isBusy()) {
            commands.write(offset, value);
        } else if (commands.beginsWork(value & 0xFF)) {
            violations.add(Violation.Kind.BUSY, "flash command " + Hex.of(value) + " during an erase or program");
        }
        if (meter.countWrite() == lastWrite) {
            machine.interrupt();
            cutPower.run();
        } else {
            machine.finishIfDue();
        }
    }

    @Override
    public void reset(Reset reset) {
        machine.finishIfDue();
        machine.interrupt();
        commands.reset();
    }
}
