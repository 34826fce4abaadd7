package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.time.ManualClock;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Whatever a driver writes, the board misbehaves as hardware would: it never throws, and a reset cures it. */
class RandomAccessTest {
    private static final int[] BUSY_PLACES = {
        0x1580, 0x1780, 0x2340, 0x2480, 0x2500, 0x2520, 0x1A000, 0x30000, 0x31000, 0x4000, 0x4040, 0x5000, 0x18200,
        0x18280, 0x18F00, 0x18F80, 0x48300
    };
    private static final int[] LIKELY_VALUES = {0, 1, 3, 0x101, 0x40004, 0xFFE00000, 0x80000000, -1};

    @Property(tries = 12, seed = "4138")
    void aResetCuresAnySequence(@ForAll long seed, @ForAll boolean express, @ForAll boolean realTiming) {
        Random random = new Random(seed);
        ManualClock clock = new ManualClock();
        String options = "bus=" + (express ? "pcie" : "pcix") + ",timing=" + (realTiming ? "real" : "instant");
        try (Emulator board = Emulator.open(EmulatorOptions.parse(options), BoardTest.MAP, clock)) {
            board.config().write(0x04, Width.WORD, 0x6);
            for (int step = 0; step < 3000; step++) {
                switch (random.nextInt(8)) {
                    // BARs and windows 0 and 1 stay as they are, or little else would be reached.
                    case 0 -> access(random, board.config(), 0x58 + random.nextInt(0x40), 3);
                    case 1 -> access(random, board.config(), 0xA0 + random.nextInt(0x60), 3);
                    case 2 -> access(random, board.bar(0), random.nextInt(0x50), 4);
                    case 3 -> access(random, board.bar(4), random.nextInt(0x2000), 4);
                    default -> {
                        int place = BUSY_PLACES[random.nextInt(BUSY_PLACES.length)];
                        access(random, board.bar(2), BoardTest.PMMR + place + random.nextInt(0x50), 4);
                    }
                }
                clock.pause(10_000);
            }
            board.reset();
            board.bar(0).write32(0x40, 7);
            clock.pause(1_000_000);
            assertThat(board.bar(0).read32(0x44)).isEqualTo(7);
        }
    }

    private static void access(Random random, Region region, long near, int widths) {
        Width width = random.nextBoolean() ? Width.DWORD : Width.values()[random.nextInt(widths)];
        long offset = near & -width.bytes();
        long value = random.nextBoolean() ? random.nextLong() : LIKELY_VALUES[random.nextInt(LIKELY_VALUES.length)];
        if (random.nextInt(4) == 0) {
            assertThat(region.read(offset, width) & ~width.allOnes()).isZero();
        } else {
            region.write(offset, width, value & width.allOnes());
        }
    }
}
