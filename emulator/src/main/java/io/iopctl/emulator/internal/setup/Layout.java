package io.iopctl.emulator.internal.setup;

import java.util.List;

/** How a board's boot code sets up the ATU. The two cards copy the BARs and capabilities of shipping ones. */
public enum Layout {
    BRINGUP,
    CARD_8K,
    CARD_2M;

    /** Where boot code moves the flash to. */
    public static final long FLASH = 0xF000_0000L;

    private static final long MESSAGING_UNIT = 0xFF00_0000L;
    private static final long REGISTERS_AND_SRAM = 0xFFC0_0000L;

    /** An inbound window, and the internal address that it starts out aimed at. */
    public record Window(int size, boolean wide, boolean prefetchable, long target) {}

    /** From window 0 up. Window n is BAR 2n. */
    public List<Window> windows() {
        return switch (this) {
            case BRINGUP ->
                List.of(
                        new Window(8 << 10, true, false, MESSAGING_UNIT),
                        new Window(4 << 20, true, false, REGISTERS_AND_SRAM),
                        new Window(8 << 20, true, true, FLASH));
            case CARD_8K -> List.of(new Window(8 << 10, false, false, MESSAGING_UNIT));
            case CARD_2M -> List.of(new Window(2 << 20, true, false, MESSAGING_UNIT));
        };
    }

    public int romSize() {
        return this == CARD_2M ? 512 << 10 : 64 << 10;
    }
}
