package io.iopctl.emulator.internal.atu;

import io.iopctl.internal.text.Hex;

/** A memory access from the host that failed. */
record Request(boolean write, long address, int bytes) {
    @Override
    public String toString() {
        return Byte.SIZE * bytes + "-bit " + (write ? "write" : "read") + " at PCI address " + Hex.of(address, 8);
    }
}
