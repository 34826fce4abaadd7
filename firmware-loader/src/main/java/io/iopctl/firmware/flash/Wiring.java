package io.iopctl.firmware.flash;

import io.iopctl.pci.Width;

/** How a chip sits on the bus, which decides where its commands and tables are. */
public enum Wiring {
    X8("x8", Width.BYTE, 1),
    X16("x16", Width.WORD, 2),
    /** A 16-bit part in byte mode. Its lowest address line lies below those that commands are decoded from. */
    X16_AS_BYTES("x16 wired as bytes", Width.BYTE, 2);

    private final String label;
    final Width width;
    final int stride;

    Wiring(String label, Width width, int stride) {
        this.label = label;
        this.width = width;
        this.stride = stride;
    }

    public String label() {
        return label;
    }
}
