package io.iopctl.emulator.internal.memory;

import io.iopctl.emulator.internal.core.Part;
import io.iopctl.emulator.internal.core.Reg;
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
import org.jspecify.annotations.Nullable;

/** The units of the map that have no model: their registers follow the access rules and do nothing else. */
public final class PlainRegisters implements Part, Target {
    private final Wiring wiring;
    private final Set<String> modelled;

    /** Built on first use, because most runs never need these units read. */
    private @Nullable RegisterFile loaded;

    /** Attach this last: it is asked about every address that no other unit claims. */
    public PlainRegisters(Wiring wiring, Set<String> modelled) {
        this.wiring = wiring;
        this.modelled = modelled;
        wiring.bus().attach(this);
    }

    @Override
    public boolean claims(long address) {
        return registers().has(address);
    }

    @Override
    public int read(long address, int lanes) {
        return registers().read(Side.CORE, address, lanes);
    }

    @Override
    public void write(long address, int lanes, int value) {
        registers().write(Side.CORE, address, lanes, value);
    }

    /** A board that is being powered on has no old values to lose. */
    @Override
    public void reset(Reset reset) {
        if (reset != Reset.POWER_ON) {
            registers().reset(reset);
        }
    }

    private RegisterFile registers() {
        if (loaded == null) {
            loaded = new RegisterFile(wiring.state(), definitions());
            Reg straps = loaded.get("ESSTSR0");
            straps.field("INTERFACE_SEL_PCIX_N").follow(wiring.keys()::express);
            straps.field("CONTROLLER_ONLY_N").follow(() -> true);
        }
        return loaded;
    }

    private List<Register> definitions() {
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
