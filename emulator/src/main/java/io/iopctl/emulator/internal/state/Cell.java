package io.iopctl.emulator.internal.state;

import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;

/** One number of a board's state. A store is whole, and in program order, even if the process is killed. */
public final class Cell {
    private final ByteBuffer table;
    private final int position;
    private final boolean fresh;

    Cell(ByteBuffer table, int position, boolean fresh) {
        this.table = table;
        this.position = position;
        this.fresh = fresh;
    }

    public long get() {
        return table.getLong(position);
    }

    public void set(long value) {
        VarHandle.storeStoreFence();
        table.putLong(position, value);
    }

    public boolean isSet() {
        return get() != 0;
    }

    public void set(boolean value) {
        set(value ? 1 : 0);
    }

    /** Whether this run created it, so that it holds nothing from an earlier one. */
    public boolean isFresh() {
        return fresh;
    }
}
