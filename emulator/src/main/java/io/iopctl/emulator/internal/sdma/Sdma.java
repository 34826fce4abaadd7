package io.iopctl.emulator.internal.sdma;

import io.iopctl.emulator.internal.atu.Upstream;
import io.iopctl.emulator.internal.core.Part;
import io.iopctl.emulator.internal.core.Reg;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.memory.Sram;
import io.iopctl.emulator.internal.state.BoardState;
import io.iopctl.emulator.internal.state.Cell;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.UnknownFactsException;

/** The two channels between SRAM and host memory (p442). Where their registers are is up to the map. */
public final class Sdma implements Part {
    private final RegisterFile registers;
    private final Channel toHost;
    private final Channel fromHost;

    public Sdma(Wiring wiring, Sram sram, Upstream upstream) {
        UnknownFactsException.require(
                "the emulator's SDMA", wiring.map().unit("sdma").facts());
        registers = wiring.registers("sdma");
        toHost = new Channel(wiring, registers, true, sram, upstream);
        fromHost = new Channel(wiring, registers, false, sram, upstream);
        forgetValuesOfOtherLayouts(wiring.state());
        wiring.attachToPmmr(registers);
    }

    @Override
    public void reset(Reset reset) {
        toHost.reset();
        fromHost.reset();
        registers.reset(reset);
    }

    @Override
    public void settle() {
        toHost.settle();
        fromHost.settle();
    }

    @Override
    public void detach() {
        toHost.detach();
        fromHost.detach();
    }

    /** A kept value follows its register to a new offset, but means nothing once the fields have moved. */
    private void forgetValuesOfOtherLayouts(BoardState state) {
        for (Reg register : registers.all()) {
            long layout = 0;
            for (Field field : register.definition().fields()) {
                layout += field.name().hashCode() * field.knownMask();
            }
            Cell kept = state.cell(register.definition().qualifiedName() + ".layout", layout);
            if (kept.get() != layout) {
                register.reset(Reset.POWER_ON);
                kept.set(layout);
            }
        }
    }
}
