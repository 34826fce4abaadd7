package io.iopctl.emulator.internal.state;

import io.iopctl.emulator.internal.setup.BoardKeys;
import io.iopctl.emulator.internal.setup.Setup;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** All that a board remembers, as named cells and tagged sections, and the lock that guards it. */
public final class BoardState {
    private final ReentrantLock threads = new ReentrantLock();
    private final @Nullable StateFile file;
    private final @Nullable SharedLock processes;
    private final BoardKeys keys;
    private final CellTable cells;

    public BoardState(Setup setup) {
        Path folder = setup.folder().orElse(null);
        if (folder == null) {
            file = null;
            processes = null;
            keys = setup.keys();
        } else {
            file = new StateFile(folder, setup.keys());
            processes = file.newLock();
            keys = setup.keys().completedBy(file.keys(), folder);
            setup.checkFaultsFit(keys);
        }
        cells = new CellTable(section("cells", CellTable.BYTES));
        if (file != null && !cells.isIntact()) {
            throw file.damaged("its table of registers is unreadable");
        }
    }

    public BoardKeys keys() {
        return keys;
    }

    /** Shuts out other threads and processes. A thread may take it again. */
    public void lock() {
        threads.lock();
        if (processes != null && threads.getHoldCount() == 1) {
            processes.lock();
        }
    }

    public void unlock() {
        if (processes != null && threads.getHoldCount() == 1) {
            processes.unlock();
        }
        threads.unlock();
    }

    public <T> T locked(Supplier<T> work) {
        lock();
        try {
            return work.get();
        } finally {
            unlock();
        }
    }

    public void whileLocked(Runnable work) {
        lock();
        try {
            work.run();
        } finally {
            unlock();
        }
    }

    /** The cell of that name. It starts as {@code initial} on a board that never had it. */
    public Cell cell(String name, long initial) {
        return locked(() -> cells.cell(name, initial));
    }

    /** Little-endian memory that starts as zeros. Ask once for each tag. */
    public ByteBuffer section(String tag, int size) {
        StateFile kept = file;
        return kept == null
                ? ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN)
                : locked(() -> kept.section(tag, size));
    }
}
