package io.iopctl.internal.linux;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;

/** Steps to undo, last first. All of them run; the first failure is thrown, with the others suppressed. */
public final class Cleanup implements AutoCloseable {
    private final Deque<Runnable> steps = new ArrayDeque<>();

    public void add(Runnable step) {
        steps.push(step);
    }

    /** Runs something that adds steps, and undoes them if it fails halfway. */
    public <T> T undoOnFailure(Supplier<T> action) {
        try {
            return action.get();
        } catch (RuntimeException | Error e) {
            runRemaining(e);
            throw e;
        }
    }

    @Override
    public void close() {
        while (!steps.isEmpty()) {
            try {
                steps.pop().run();
            } catch (RuntimeException e) {
                runRemaining(e);
                throw e;
            }
        }
    }

    private void runRemaining(Throwable first) {
        try {
            close();
        } catch (RuntimeException later) {
            first.addSuppressed(later);
        }
    }
}
