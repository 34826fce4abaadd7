package io.iopctl.emulator;

import io.iopctl.emulator.internal.host.Kernel;
import io.iopctl.emulator.internal.host.Slot;
import io.iopctl.emulator.internal.state.BoardState;
import io.iopctl.error.BadInputException;
import io.iopctl.pci.Bar;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import org.jspecify.annotations.Nullable;

/** Configuration space or a BAR of the emulated board, with a count of the accesses made through it. */
final class EmulatedRegion implements Region {
    private final BoardState state;
    private final Kernel kernel;
    private final Slot slot;

    /** Null for configuration space. */
    private final @Nullable Bar bar;

    private long reads;
    private long writes;

    EmulatedRegion(BoardState state, Kernel kernel, @Nullable Bar bar) {
        this.state = state;
        this.kernel = kernel;
        this.slot = kernel.slot();
        this.bar = bar;
    }

    @Override
    public String name() {
        return bar == null ? "cfg" : "bar" + bar.index();
    }

    @Override
    public long size() {
        return bar == null ? slot.configSize() : bar.size();
    }

    @Override
    public long read(long offset, Width width) {
        state.lock();
        try {
            begin(offset, width);
            reads++;
            return bar == null ? slot.readConfig((int) offset, width) : slot.readMemory(bar.address() + offset, width);
        } finally {
            state.unlock();
        }
    }

    @Override
    public void write(long offset, Width width, long value) {
        width.checkFits(value);
        state.lock();
        try {
            begin(offset, width);
            writes++;
            if (bar == null) {
                kernel.writeConfig((int) offset, width, value);
            } else {
                slot.writeMemory(bar.address() + offset, width, value);
            }
        } finally {
            state.unlock();
        }
    }

    long reads() {
        return reads;
    }

    long writes() {
        return writes;
    }

    void resetCounts() {
        reads = 0;
        writes = 0;
    }

    private void begin(long offset, Width width) {
        kernel.checkOpen();
        if (bar == null && width == Width.QWORD) {
            throw new BadInputException("configuration space takes at most 32 bits at a time");
        }
        checkAccess(offset, width);
        slot.countAccess();
    }
}
