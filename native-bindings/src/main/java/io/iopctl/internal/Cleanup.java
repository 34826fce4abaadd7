package io.iopctl.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;

/** Steps that undo something, run last first. All of them run; later failures are kept as suppressed. */
public final class Cleanup implements AutoCloseable {
    private final Deque<Runnable> steps = new ArrayDeque<>();

    public void add(Runnable step) {
        steps.push(step);
    }

    /** Runs something that adds steps, and undoes them if it fails halfway. */
    public <T> T undoOnFailure(Supplier<T> action) {
        try {
            return action.get();
        } catch (RuntimeException e) {
            throw after(e);
        }
    }

    /** Runs the steps because of a failure, and returns that failure to be thrown. */
    public RuntimeException after(RuntimeException failure) {
        while (!steps.isEmpty()) {
            try {
                steps.pop().run();
            } catch (RuntimeException e) {
                if (!e.equals(failure)) {
                    failure.addSuppressed(e);
                }
            }
        }
        return failure;
    }

    @Override
    public void close() {
        while (!steps.isEmpty()) {
            try {
                steps.pop().run();
            } catch (RuntimeException e) {
                throw after(e);
            }
        }
    }
}
