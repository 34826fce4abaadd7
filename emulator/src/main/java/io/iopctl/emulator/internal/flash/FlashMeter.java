package io.iopctl.emulator.internal.flash;

import io.iopctl.emulator.FlashCounts;
import java.time.Duration;

/** Counts this run's use of the flash. */
public final class FlashMeter {
    private long writes;
    private long erases;
    private long programs;
    private long busyNanos;

    public FlashCounts counts() {
        return new FlashCounts(writes, erases, programs, Duration.ofNanos(busyNanos));
    }

    /** Returns the number of this write, from 1. */
    long countWrite() {
        return ++writes;
    }

    void countErase(long nanos) {
        erases++;
        busyNanos += nanos;
    }

    void countProgram(long nanos) {
        programs++;
        busyNanos += nanos;
    }
}
