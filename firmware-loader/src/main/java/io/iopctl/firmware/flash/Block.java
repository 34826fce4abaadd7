package io.iopctl.firmware.flash;

import io.iopctl.internal.text.Hex;

/** An erase block. They are numbered from the start of the chip. */
public record Block(int index, long offset, int size) {
    public long end() {
        return offset + size;
    }

    @Override
    public String toString() {
        return "block " + index + " at " + Hex.of(offset);
    }
}
