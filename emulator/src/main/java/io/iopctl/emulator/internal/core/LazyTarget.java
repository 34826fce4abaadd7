package io.iopctl.emulator.internal.core;

/** Stands on the bus for a unit that is built when the first address gets as far as asking it. */
public record LazyTarget(LazyPart<? extends Target> unit) implements Target {
    @Override
    public boolean claims(long address) {
        return unit.get().claims(address);
    }

    @Override
    public int read(long address, int lanes) {
        return unit.get().read(address, lanes);
    }

    @Override
    public void write(long address, int lanes, int value) {
        unit.get().write(address, lanes, value);
    }

    @Override
    public boolean takesBursts(long address) {
        return unit.get().takesBursts(address);
    }

    @Override
    public boolean hasSideEffects() {
        return unit.get().hasSideEffects();
    }
}
