package io.iopctl.emulator.internal.uart;

import io.iopctl.emulator.internal.state.BoardState;
import io.iopctl.emulator.internal.state.Cell;
import java.nio.ByteBuffer;

/** Characters in a ring that is kept in the board's state. The caller limits how many. */
final class Fifo {
    private static final int RING_BYTES = 128;

    private final ByteBuffer ring;
    private final Cell added;
    private final Cell taken;

    Fifo(BoardState state, String name) {
        ring = state.section(name, RING_BYTES);
        added = state.cell(name + ".added", 0);
        taken = state.cell(name + ".taken", 0);
    }

    int size() {
        return (int) (added.get() - taken.get());
    }

    boolean isEmpty() {
        return size() == 0;
    }

    void add(int character) {
        ring.put(Math.floorMod(added.get(), RING_BYTES), (byte) character);
        added.set(added.get() + 1);
    }

    /** The oldest character, or 0. */
    int peek() {
        return isEmpty() ? 0 : Byte.toUnsignedInt(ring.get(Math.floorMod(taken.get(), RING_BYTES)));
    }

    void drop() {
        keepNewest(Math.max(0, size() - 1));
    }

    void clear() {
        keepNewest(0);
    }

    private void keepNewest(int count) {
        taken.set(added.get() - count);
    }
}
