package io.iopctl.emulator.internal.sc;

import io.iopctl.emulator.internal.core.Part;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Wiring;

/** The arbiter and the bridge's controls (p497, p498). */
public final class SystemController implements Part {
    private final RegisterFile registers;
    private final Arbiter arbiter;
    private final BridgeWindow window;
    private final BridgeErrors errors;

    public SystemController(Wiring wiring) {
        registers = wiring.registers("sc");
        arbiter = new Arbiter(wiring, registers);
        window = new BridgeWindow(wiring, registers);
        errors = new BridgeErrors(registers);
    }

    public RegisterFile registers() {
        return registers;
    }

    public Arbiter arbiter() {
        return arbiter;
    }

    public BridgeWindow window() {
        return window;
    }

    public BridgeErrors errors() {
        return errors;
    }

    @Override
    public void reset(Reset reset) {
        registers.reset(reset);
    }
}
