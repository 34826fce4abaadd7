package io.iopctl.emulator.internal.memory;

import io.iopctl.emulator.internal.core.Part;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Target;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.regmap.Flag;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Side;
import io.iopctl.regmap.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;

/** The units of the map that have no model: their registers follow the access rules and do nothing else. */
public final class PlainRegisters implements Part, Target {
    private final RegisterFile registers;

    public PlainRegisters(Wiring wiring, Set<String> modelled) {
        registers = new RegisterFile(wiring.state(), definitions(wiring, modelled));
    }

    @Override
    public boolean claims(long address) {
        return registers.has(address);
    }

    @Override
    public int read(long address, int lanes) {
        return registers.read(Side.CORE, address, lanes);
    }

    @Override
    public void write(long address, int lanes, int value) {
        registers.write(Side.CORE, address, lanes, value);
    }

    @Override
    public void reset(Reset reset) {
        registers.reset(reset);
    }

    private static List<Register> definitions(Wiring wiring, Set<String> modelled) {
        List<Register> found = new ArrayList<>();
        for (String unit : wiring.map().unitNames()) {
            if (modelled.contains(unit)) {
                continue;
            }
            for (Register register : wiring.map().unit(unit).registers()) {
                if (register.knownOffset().isEmpty() || register.has(Flag.ABSENT)) {
                    continue;
                }
                if (register.space() == Space.PMMR) {
                    found.add(onBus(register, wiring.constant("PMMR_BASE")));
                } else if (register.space() == Space.BUS) {
                    found.add(register);
                }
            }
        }
        return found;
    }

    private static Register onBus(Register register, long base) {
        return new Register(
                register.unit(),
                register.name(),
                Space.BUS,
                OptionalLong.of(base + register.offset()),
                register.width(),
                register.reset(),
                register.flags(),
                register.fields(),
                register.provenance(),
                register.meaning());
    }
}
