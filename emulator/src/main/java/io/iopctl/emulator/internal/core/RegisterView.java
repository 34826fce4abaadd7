package io.iopctl.emulator.internal.core;

import io.iopctl.regmap.Side;

/** Registers on the internal bus, under the core's rules. Only addresses that hold a register are claimed. */
public record RegisterView(RegisterFile registers, long base) implements Target {
    @Override
    public boolean claims(long address) {
        return registers.has(address - base);
    }

    @Override
    public int read(long address, int lanes) {
        return registers.read(Side.CORE, address - base, lanes);
    }

    @Override
    public void write(long address, int lanes, int value) {
        registers.write(Side.CORE, address - base, lanes, value);
    }
}
