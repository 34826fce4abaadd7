package io.iopctl.emulator.internal.mu;

import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.state.BoardState;
import io.iopctl.emulator.internal.state.Cell;
import io.iopctl.regmap.Side;

/** One hardware queue. Entries are added at the head and taken at the tail, and every slot can be used (81341:p418). */
public final class CircularQueue {
    private final Queues queues;
    private final Bits head;
    private final Bits tail;

    /** Tells full from empty, and matters only while head and tail are equal. */
    private final Cell headMovedLast;

    CircularQueue(Queues queues, BoardState state, RegisterFile registers, String prefix) {
        this.queues = queues;
        head = pointer(registers, prefix + "HPR");
        tail = pointer(registers, prefix + "TPR");
        headMovedLast = state.cell("mu." + prefix + ".head-moved-last", 0);
        head.register().onWrite((side, ones) -> headMovedLast.set(true));
        tail.register().onWrite((side, ones) -> headMovedLast.set(false));
    }

    public boolean isEmpty() {
        return meet(head.inPlace(), tail.inPlace()) && !headMovedLast.isSet();
    }

    public boolean isFull() {
        return meet(head.inPlace(), tail.inPlace()) && headMovedLast.isSet();
    }

    /** The oldest entry of a queue that is not empty. */
    public int peek() {
        return queues.load(tail.inPlace());
    }

    /** Adds to a queue that is not full. */
    public void add(int entry) {
        queues.store(head.inPlace(), entry);
        advance(head, tail, true);
    }

    public void drop() {
        advance(tail, head, false);
    }

    /** Empties the queue and puts it at a byte offset from QBAR. */
    public void place(int offset) {
        head.register().write(Side.CORE, offset);
        tail.register().write(Side.CORE, offset);
    }

    void reset() {
        headMovedLast.set(false);
    }

    /** The flag changes while it does not matter yet, so a kill between the two stores loses nothing. */
    private void advance(Bits pointer, Bits other, boolean isHead) {
        int wrap = queues.bytesEach() - 1;
        int next = (pointer.inPlace() & ~wrap) | ((pointer.inPlace() + Integer.BYTES) & wrap);
        if (meet(next, other.inPlace())) {
            headMovedLast.set(isHead);
        }
        pointer.set(next >>> pointer.lsb());
    }

    /** Only the bits that advance are compared, so even pointers that were set far apart meet in the end. */
    private boolean meet(int pointer, int other) {
        return ((pointer ^ other) & (queues.bytesEach() - 1)) == 0;
    }

    private static Bits pointer(RegisterFile registers, String name) {
        Bits queueBase = registers.field("QBAR", "BASE");
        Bits base = registers.field(name, "BASE");
        base.register().show(value -> base.insert(value, queueBase.get()));
        return registers.field(name, "POINTER");
    }
}
