package io.iopctl.emulator.internal.host;

/** What any host knows of configuration space, from the PCI specifications. */
public final class Pci {
    public static final int BAR_FLAGS = 0xF;

    static final int COMMAND = 0x04;
    static final int BAR0 = 0x10;
    static final int BAR_COUNT = 6;

    static final int CACHE_LINE_AND_LATENCY = 0x0C;
    static final int ROM_BAR = 0x30;
    static final int CAPABILITY_POINTER = 0x34;
    static final int INTERRUPT_LINE = 0x3C;

    static final int MEMORY_ENABLE = 1 << 1;
    static final int INTX_DISABLE = 1 << 10;
    static final int ROM_ENABLE = 1;

    static final int POWER = 0x01;
    static final int MSI = 0x05;
    static final int PCIX = 0x07;
    static final int EXPRESS = 0x10;
    static final int MSIX = 0x11;

    /** The offset of the control register in the MSI, MSI-X and PCI-X capabilities. */
    static final int CONTROL = 2;

    private Pci() {}

    public static int barOffset(int index) {
        return BAR0 + Integer.BYTES * index;
    }
}
