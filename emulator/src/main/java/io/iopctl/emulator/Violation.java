package io.iopctl.emulator;

import java.util.Locale;

/** A driver's mistake that real silicon would punish. An injected fault is never one. */
public record Violation(Kind kind, String message) {
    /** The sorts of mistake. More will come with more units. */
    public enum Kind {
        /** A memory access that no inbound window took: decode is off, the board is asleep or the window is closed. */
        NOT_DECODED,
        /** An internal address where no unit answers. */
        UNCLAIMED_ADDRESS,
        /** An access of a width that the unit does not take. */
        BAD_WIDTH,
        /** A read or a partial write of an SRAM word that has no valid ECC yet. */
        UNWRITTEN_SRAM,
        /** A write to a full hardware queue, which stalls the bus. */
        QUEUE_FULL,
        /** Touching a unit that is still at work. */
        BUSY,
        /** Using a unit that is not enabled, not acknowledged or wrongly programmed. */
        BAD_SETUP,
        /** The board was made to reach host memory with bus mastering off. */
        NO_BUS_MASTER,
        /** The board was made to reach a host address that is not mapped for it. */
        DMA_UNMAPPED,
        /** Two outputs on one wire were driven to different levels. */
        CONTENTION
    }

    @Override
    public String toString() {
        return kind.name().toLowerCase(Locale.ROOT).replace('_', '-') + ": " + message;
    }
}
