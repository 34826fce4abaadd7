package io.iopctl.emulator.internal.core;

import io.iopctl.pci.InterruptMode;

/** Where the board's interrupts arrive. */
public interface InterruptSink {
    /** Told after every change to the board, whether or not the level has changed. */
    void intx(boolean asserted);

    /** Whether a message would be heard now. Until then the board holds it back. */
    default boolean isReadyFor(InterruptMode mode, int vector) {
        return true;
    }

    /** Returns false if the address is no interrupt controller's, which makes the message a plain memory write. */
    boolean message(InterruptMode mode, int vector, long address, int data);

    /** Whether the host has an MSI-X table of its own in place of the board's, and does the masking there. */
    boolean shadowsMsixTable();
}
