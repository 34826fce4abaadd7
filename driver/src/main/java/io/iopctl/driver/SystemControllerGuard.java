package io.iopctl.driver;

import io.iopctl.driver.internal.BarWatcher;
import io.iopctl.pci.Width;
import java.util.Optional;
import java.util.stream.Stream;

/** Watches every route to the system controller: keeps raw writes off the arbiter, and notes those to the bridge. */
final class SystemControllerGuard implements BarWatcher {
    /** No inbound window is smaller, so translation leaves an offset within this as it is. */
    private static final long PAGE = 4096;

    private final Board board;
    private final long arbiter;
    private final long[] bridgeWindow;

    SystemControllerGuard(Board board) {
        this.board = board;
        arbiter = addressOf("IBACR");
        bridgeWindow =
                Stream.of("BWBAR", "BWUBAR", "BWLR").mapToLong(this::addressOf).toArray();
    }

    @Override
    public Optional<Runnable> beforeWrite(int bar, long offset, Width width) {
        if (hits(arbiter, bar, offset, width)) {
            return Optional.of(board.arbiter()::checkWrite);
        }
        for (long register : bridgeWindow) {
            if (hits(register, bar, offset, width)) {
                return Optional.of(board.bridge()::forgetCheck);
            }
        }
        return Optional.empty();
    }

    private boolean hits(long register, int bar, long offset, Width width) {
        long unit = -Math.max(width.bytes(), Integer.BYTES);
        return ((offset ^ register) & unit & (PAGE - 1)) == 0 && (reachedBy(bar, offset) & unit) == (register & unit);
    }

    /** The bus knows the windows that it uses itself, which leaves out any that swaps bytes. */
    private long reachedBy(int bar, long offset) {
        return board.bus()
                .reachedBy(bar, offset)
                .orElseGet(() -> board.atu().hostWindows().stream()
                        .filter(window -> board.atu()
                                .barOf(window)
                                .filter(its -> its.index() == bar)
                                .isPresent())
                        .mapToLong(window -> window.target() + offset)
                        .findFirst()
                        .orElse(-1));
    }

    private long addressOf(String register) {
        return board.addresses().pmmr().start()
                + board.map().unit("sc").register(register).offset();
    }
}
