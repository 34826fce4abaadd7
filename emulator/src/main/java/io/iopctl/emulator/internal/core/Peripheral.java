package io.iopctl.emulator.internal.core;

/** A unit in the PMMR block that gives no other unit work, and so only has to be up to date when it is accessed. */
public abstract class Peripheral implements Part, Target {
    protected final RegisterFile registers;
    private final RegisterView view;

    protected Peripheral(Wiring wiring, String unit) {
        registers = wiring.registers(unit);
        view = new RegisterView(registers, wiring.constant("PMMR_BASE"));
    }

    /** Does what the passing of time has made due. */
    protected void catchUp() {}

    @Override
    public boolean claims(long address) {
        return view.claims(address);
    }

    @Override
    public int read(long address, int lanes) {
        catchUp();
        return view.read(address, lanes);
    }

    @Override
    public void write(long address, int lanes, int value) {
        catchUp();
        view.write(address, lanes, value);
        catchUp();
    }

    @Override
    public boolean hasSideEffects() {
        return false;
    }

    @Override
    public void reset(Reset reset) {
        registers.reset(reset);
    }
}
