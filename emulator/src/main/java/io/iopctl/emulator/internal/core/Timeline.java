package io.iopctl.emulator.internal.core;

import io.iopctl.emulator.internal.state.BoardState;
import io.iopctl.emulator.internal.state.Cell;
import io.iopctl.time.Clock;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/** The time that units take. With {@code timing=instant} they take none. */
public final class Timeline {
    /** No delay is longer, so a later end was stored by another clock, such as the one before a reboot. */
    private static final long LONGEST_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final BoardState state;
    private final Clock clock;
    private final boolean real;
    private Delay[] delays = {};

    public Timeline(BoardState state, Clock clock) {
        this.state = state;
        this.clock = clock;
        this.real = state.keys().realTiming();
    }

    public Delay delay(String name) {
        Delay delay = new Delay(state.cell(name, 0));
        if (real) {
            delays = Arrays.copyOf(delays, delays.length + 1);
            delays[delays.length - 1] = delay;
        }
        return delay;
    }

    public Countdown countdown(String name) {
        return new Countdown(state.cell(name + ".start", 0), state.cell(name + ".nanos", 0));
    }

    /** For what runs freely, whatever the timing. */
    public long nanos() {
        return clock.nanos();
    }

    public boolean anyDue() {
        for (Delay delay : delays) {
            if (delay.isDue()) {
                return true;
            }
        }
        return false;
    }

    /** A time that its unit asks about. Unlike a {@link Delay}, its end wakes nobody. */
    public final class Countdown {
        private final Cell start;
        private final Cell length;

        private Countdown(Cell start, Cell length) {
            this.start = start;
            this.length = length;
        }

        public void start(long nanos) {
            if (real) {
                start.set(clock.nanos());
                length.set(nanos);
            }
        }

        /** Starts where the last time ended, however long ago that was. */
        public void chain(long nanos) {
            if (real) {
                start.set(start.get() + length.get());
                length.set(nanos);
            }
        }

        public void cancel() {
            length.set(0);
        }

        /** A start in the future was stored by another clock, such as the one before a reboot. */
        public boolean isRunning() {
            if (!length.isSet()) {
                return false;
            }
            long elapsed = clock.nanos() - start.get();
            return elapsed >= 0 && elapsed < length.get();
        }
    }

    /** The time that one job takes. */
    public final class Delay {
        /** Zero while no job runs. */
        private final Cell end;

        private Delay(Cell end) {
            this.end = end;
        }

        /** Starts the time when there is first work to do, and says when to do it. */
        public boolean hasPassed(boolean hasWork, long nanos) {
            if (!real) {
                return hasWork;
            }
            if (!hasWork || isDue()) {
                cancel();
                return hasWork;
            }
            if (!end.isSet()) {
                end.set((clock.nanos() + nanos) | 1);
            }
            return false;
        }

        public void cancel() {
            end.set(0);
        }

        private boolean isDue() {
            if (!end.isSet()) {
                return false;
            }
            long left = end.get() - clock.nanos();
            return left <= 0 || left > LONGEST_NANOS;
        }
    }
}
