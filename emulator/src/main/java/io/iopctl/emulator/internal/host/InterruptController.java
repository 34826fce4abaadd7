package io.iopctl.emulator.internal.host;

import io.iopctl.emulator.internal.core.InterruptSink;
import io.iopctl.emulator.internal.state.BoardState;
import io.iopctl.emulator.internal.state.Cell;
import io.iopctl.emulator.internal.state.Processes;
import io.iopctl.pci.InterruptMode;

/**
 * The host's interrupt controller. Its state is kept with the board's, so a process that waits is woken by what
 * another one does. The caller holds the board's lock.
 */
final class InterruptController implements InterruptSink {
    static final long MESSAGE_ADDRESS = 0xFEE0_0000L;

    /** The message data of vector 0. */
    static final int FIRST_DATA = 0x40;

    private static final long MESSAGE_RANGE = 0x10_0000;

    private final Cell owner;
    private final Cell messageVectors;
    private final Cell intxArmed;
    private final Cell arrived;

    InterruptController(BoardState state) {
        owner = state.cell("host.irq.owner", 0);
        messageVectors = state.cell("host.irq.vectors", 0);
        intxArmed = state.cell("host.irq.intx-armed", 0);
        arrived = state.cell("host.irq.arrived", 0);
    }

    /** The process that has interrupts enabled, or 0. */
    long owner() {
        return owner.get();
    }

    void listen(InterruptMode mode, int count) {
        owner.set(Processes.self());
        arrived.set(0);
        messageVectors.set(mode == InterruptMode.INTX ? 0 : count);
        intxArmed.set(mode == InterruptMode.INTX);
    }

    void stopListening() {
        messageVectors.set(0);
        intxArmed.set(false);
        owner.set(0);
    }

    void unmaskIntx() {
        intxArmed.set(true);
    }

    long takeArrived() {
        long vectors = arrived.get();
        arrived.set(0);
        return vectors;
    }

    @Override
    public void intx(boolean asserted) {
        if (asserted && intxArmed.isSet()) {
            arrived.set(1);
            intxArmed.set(false);
        }
    }

    /** As on a real host, only the address and the data say which vector it is. */
    @Override
    public boolean message(InterruptMode mode, int vector, long address, int data) {
        if ((address & -MESSAGE_RANGE) != MESSAGE_ADDRESS) {
            return false;
        }
        int received = data - FIRST_DATA;
        if (received >= 0 && received < messageVectors.get()) {
            arrived.set(arrived.get() | (1L << received));
        }
        return true;
    }

    @Override
    public boolean shadowsMsixTable() {
        return false;
    }
}
