package io.iopctl.time;

import io.iopctl.error.CancelledException;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** The end of a wait. */
public final class Deadline {
    private static final long FIRST_PAUSE_NANOS = 2_000;
    private static final long LONGEST_PAUSE_NANOS = 2_000_000;

    private final Clock clock;
    private final long end;

    private Deadline(Clock clock, long end) {
        this.clock = clock;
        this.end = end;
    }

    public static Deadline after(Duration timeout, Clock clock) {
        return new Deadline(clock, clock.nanos() + timeout.toNanos());
    }

    public boolean passed() {
        return remainingNanos() == 0;
    }

    public Duration remaining() {
        return Duration.ofNanos(remainingNanos());
    }

    /**
     * Polls with growing pauses. The condition always gets a last look after the deadline, so a stalled host is not
     * mistaken for a slow device.
     *
     * @return whether the condition came true
     */
    public boolean await(BooleanSupplier condition) {
        for (long pause = FIRST_PAUSE_NANOS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_NANOS)) {
            boolean lastLook = passed();
            if (condition.getAsBoolean()) {
                return true;
            }
            if (lastLook) {
                return false;
            }
            CancelledException.throwIfInterrupted();
            clock.pause(Math.min(pause, remainingNanos()));
        }
    }

    /** Polls as {@link #await} does, until the source has a value. */
    public OptionalInt awaitValue(Supplier<OptionalInt> source) {
        OptionalInt[] last = {OptionalInt.empty()};
        await(() -> {
            last[0] = source.get();
            return last[0].isPresent();
        });
        return last[0];
    }

    /** Waits until the deadline has passed. */
    public void sleep() {
        while (!passed()) {
            CancelledException.throwIfInterrupted();
            clock.pause(remainingNanos());
        }
    }

    private long remainingNanos() {
        return Math.max(0, end - clock.nanos());
    }
}
