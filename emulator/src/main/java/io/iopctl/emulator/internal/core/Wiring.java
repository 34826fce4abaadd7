package io.iopctl.emulator.internal.core;

import io.iopctl.emulator.internal.setup.BoardKeys;
import io.iopctl.emulator.internal.setup.Fault;
import io.iopctl.emulator.internal.setup.FaultKind;
import io.iopctl.emulator.internal.state.BoardState;
import io.iopctl.regmap.RegisterMap;
import java.util.ArrayList;
import java.util.List;

/** What every unit is connected to. */
public record Wiring(
        RegisterMap map,
        BoardState state,
        List<Fault> faults,
        Timeline timeline,
        ViolationLog violations,
        InternalBus bus) {
    public BoardKeys keys() {
        return state.keys();
    }

    public List<Fault> faults(FaultKind kind) {
        List<Fault> found = new ArrayList<>();
        for (Fault fault : faults) {
            if (fault.kind() == kind) {
                found.add(fault);
            }
        }
        return found;
    }

    /** Whether there is a fault of this kind in the unit of this number. */
    public boolean hasFault(FaultKind kind, int unit) {
        return faults(kind).stream().anyMatch(fault -> fault.number(0) == unit);
    }

    /** A constant of the internal address map. */
    public long constant(String name) {
        return map.unit("map").constant(name).value();
    }

    /** Brings the registers of a unit of the map to life. */
    public RegisterFile registers(String unit) {
        return new RegisterFile(state, map.unit(unit).registers());
    }

    /** Puts registers on the bus, at their offsets in the PMMR block. */
    public void attachToPmmr(RegisterFile registers) {
        bus.attach(new RegisterView(registers, constant("PMMR_BASE")));
    }
}
