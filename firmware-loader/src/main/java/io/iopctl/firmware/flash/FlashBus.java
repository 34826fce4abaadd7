package io.iopctl.firmware.flash;

import io.iopctl.pci.Region;
import io.iopctl.time.Clock;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Bus cycles to a chip. Every write is one cycle wide (p553). */
record FlashBus(Region region, Wiring wiring, Clock clock) {
    /** Polling this often in an operation loses under 1% of the chip's speed. */
    private static final int POLLS_PER_OPERATION = 128;

    /** A host cannot sleep for less than this without oversleeping. */
    private static final long SHORTEST_SLEEP_NANOS = 200_000;

    /** Chips that are hot or worn overrun the limit in their tables. */
    private static final int PATIENCE = 2;

    private static final Duration SHORTEST_DEADLINE = Duration.ofMillis(100);

    int cycleBytes() {
        return wiring.width.bytes();
    }

    int allOnes() {
        return (int) wiring.width.allOnes();
    }

    int read(long offset) {
        return (int) region.read(offset, wiring.width);
    }

    void write(long offset, int value) {
        region.write(offset, wiring.width, value);
    }

    /** Writes consecutive cycles of data. */
    void write(long offset, byte[] data, int from, int length) {
        for (int i = 0; i < length; i += cycleBytes()) {
            int high = cycleBytes() == 1 ? 0 : Byte.toUnsignedInt(data[from + i + 1]);
            write(offset + i, high << Byte.SIZE | Byte.toUnsignedInt(data[from + i]));
        }
    }

    /** The offset of an address as data sheets give it, in the chip's own words. */
    long word(int address) {
        return (long) address * wiring.stride;
    }

    /**
     * Polls until the chip is done, and returns whether it was in time. An interrupt does not end the wait: a busy chip
     * cannot be put back into array mode.
     */
    boolean await(FlashChip.Timing timing, BooleanSupplier done) {
        long start = clock.nanos();
        long limit = Math.max(PATIENCE * timing.longest().toNanos(), SHORTEST_DEADLINE.toNanos());
        long typical = timing.typical().toNanos();
        for (long waited = 0; !done.getAsBoolean(); ) {
            if (waited > limit) {
                return false;
            }
            long pause = Math.max(typical, waited) / POLLS_PER_OPERATION + 1;
            // A simulated clock stands still unless someone pauses on it.
            if (pause >= SHORTEST_SLEEP_NANOS || clock.nanos() - start == waited) {
                clock.pause(pause);
            }
            waited = clock.nanos() - start;
        }
        return true;
    }
}
