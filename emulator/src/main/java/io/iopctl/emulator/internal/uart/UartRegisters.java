package io.iopctl.emulator.internal.uart;

import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.Reg;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.regmap.Register;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** One UART's registers. Where several share an offset, DLAB and the direction of the access choose (p668). */
final class UartRegisters {
    private static final Set<String> DIVISOR = Set.of("DLL", "DLH");
    private static final Set<String> WRITE_ONLY = Set.of("THR", "FCR");

    private final String prefix;
    private final RegisterFile divisor;
    private final RegisterFile writeOnly;
    private final RegisterFile others;
    private final Bits divisorAccess;

    UartRegisters(Wiring wiring, int unit) {
        prefix = "U" + unit;
        divisor = file(wiring, DIVISOR::contains);
        writeOnly = file(wiring, WRITE_ONLY::contains);
        others = file(wiring, name -> !DIVISOR.contains(name) && !WRITE_ONLY.contains(name));
        divisorAccess = field("LCR", "DLAB");
    }

    /** By its name without the unit's prefix. */
    Reg get(String name) {
        RegisterFile file = DIVISOR.contains(name) ? divisor : WRITE_ONLY.contains(name) ? writeOnly : others;
        return file.get(prefix + name);
    }

    Bits field(String register, String name) {
        return get(register).field(name);
    }

    boolean has(long offset) {
        return others.has(offset);
    }

    RegisterFile reachedAt(long offset, boolean write) {
        if (divisorAccess.isSet() && divisor.has(offset)) {
            return divisor;
        }
        return write && writeOnly.has(offset) ? writeOnly : others;
    }

    void reset(Reset reset) {
        List.of(divisor, writeOnly, others).forEach(file -> file.reset(reset));
    }

    private RegisterFile file(Wiring wiring, Predicate<String> wanted) {
        List<Register> found = wiring.map().unit("uart").registers().stream()
                .filter(register -> register.name().startsWith(prefix))
                .filter(register -> wanted.test(register.name().substring(prefix.length())))
                .toList();
        return new RegisterFile(wiring.state(), found);
    }
}
