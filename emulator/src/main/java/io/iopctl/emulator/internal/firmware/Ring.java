package io.iopctl.emulator.internal.firmware;

import io.iopctl.emulator.internal.core.BusAbort;
import io.iopctl.emulator.internal.memory.Sram;

/** Firmware's side of the four queues in SRAM. It trusts nothing that it reads there. */
final class Ring {
    static final int OFFSET = 0xF0000;

    private static final int MAGIC = 0x52504F49;
    private static final int VERSION = 1;
    private static final int ENTRIES = 256;
    private static final int POINTERS = OFFSET + 0x10;
    private static final int SLOTS = OFFSET + 0x40;

    private static final int INBOUND_FREE = 0;
    private static final int INBOUND_POST = 1;
    private static final int OUTBOUND_POST = 2;
    private static final int OUTBOUND_FREE = 3;

    private final Sram sram;

    Ring(Sram sram) {
        this.sram = sram;
    }

    /** The SRAM is all zeros, which are four empty queues. */
    void setUp() {
        sram.initialise(OFFSET + 0x08, ENTRIES);
        sram.initialise(OFFSET + 0x04, VERSION);
        sram.initialise(OFFSET, MAGIC);
    }

    /** Echoes what waits, and says whether a head has moved. */
    boolean serve() {
        int moved = move(INBOUND_POST, OUTBOUND_POST) + move(OUTBOUND_FREE, INBOUND_FREE);
        return moved > 0;
    }

    private int move(int from, int to) {
        int moved = 0;
        try {
            int tail = sram.read(tail(from));
            int head = sram.read(head(to));
            long waiting = Integer.toUnsignedLong(sram.read(head(from)) - tail);
            long room = ENTRIES - Integer.toUnsignedLong(head - sram.read(tail(to)));
            for (; waiting <= ENTRIES && moved < Math.min(waiting, room); moved++) {
                sram.write(slot(to, head + moved), sram.read(slot(from, tail + moved)));
                sram.write(head(to), head + moved + 1);
                sram.write(tail(from), tail + moved + 1);
            }
            return moved;
        } catch (BusAbort unreadable) {
            return moved;
        }
    }

    private static int head(int queue) {
        return POINTERS + 2 * Integer.BYTES * queue;
    }

    private static int tail(int queue) {
        return head(queue) + Integer.BYTES;
    }

    private static int slot(int queue, int count) {
        return SLOTS + Integer.BYTES * (queue * ENTRIES + (count & (ENTRIES - 1)));
    }
}
