package io.iopctl.emulator.internal.flash;

import io.iopctl.emulator.internal.setup.FlashPart;
import java.util.concurrent.TimeUnit;

/** What a part says about itself: its IDs and its CFI table (JESD68). The machine's times are read from the table. */
final class QueryTable {
    private static final int LOCK_STATUS = 0x02;
    private static final int WORD_TIME = 0x1F;
    private static final int BUFFER_TIME = 0x20;
    private static final int BLOCK_TIME = 0x21;
    private static final int CHIP_TIME = 0x22;
    private static final int REGIONS = 0x2C;
    private static final int EXTENDED = 0x40;
    private static final int ENTRIES = 0x100;

    private static final int INTEL_UNLOCKS_ALL = 1 << 3;
    private static final int INTEL_UNLOCKS_ONE = 1 << 5;

    private final FlashPart part;
    private final FlashArray array;
    private final int[] ids = new int[0x10];
    private final int[] query = new int[ENTRIES];

    QueryTable(FlashPart part, FlashArray array) {
        this.part = part;
        this.array = array;
        put(0x10, 'Q', 'R', 'Y', part.isIntel() ? 1 : 2, 0, EXTENDED, 0);
        put(0x1B, 0x27, 0x36); // 2.7 to 3.6 V
        describeTimes();
        describeGeometry();
        if (part.isIntel()) {
            describeIntel();
        } else {
            describeAmd();
        }
    }

    /** A read in identifier mode. */
    int id(int offset) {
        int index = index(offset);
        if (index == LOCK_STATUS) {
            return array.isLocked(offset) ? 1 : 0;
        }
        return index < ids.length ? ids[index] : 0;
    }

    /** A read in query mode. */
    int query(int offset) {
        return index(offset) < ids.length ? id(offset) : query[index(offset)];
    }

    boolean unlocksAllAtOnce() {
        return part == FlashPart.INTEL8;
    }

    long wordNanos() {
        return TimeUnit.MICROSECONDS.toNanos(1L << query[WORD_TIME]);
    }

    long bufferNanos() {
        return TimeUnit.MICROSECONDS.toNanos(1L << query[BUFFER_TIME]);
    }

    long blockNanos() {
        return TimeUnit.MILLISECONDS.toNanos(1L << query[BLOCK_TIME]);
    }

    long chipNanos() {
        return TimeUnit.MILLISECONDS.toNanos(1L << query[CHIP_TIME]);
    }

    /** Typical times as powers of two, 0 for an operation that the part lacks; each maximum is 8 times as long. */
    private void describeTimes() {
        query[WORD_TIME] = part.bufferBytes() == 0 ? 4 : 6;
        query[BUFFER_TIME] = part.bufferBytes() == 0 ? 0 : 8;
        query[BLOCK_TIME] = part.isIntel() ? 10 : 9;
        query[CHIP_TIME] = part.isIntel() ? 0 : 16;
        for (int typical = WORD_TIME; typical <= CHIP_TIME; typical++) {
            query[typical + 4] = query[typical] == 0 ? 0 : 3;
        }
    }

    private void describeGeometry() {
        int widths = part.wordBytes() == 1 ? 0 : 2; // x8 only, or x8 and x16
        int buffer = part.bufferBytes() == 0 ? 0 : Integer.numberOfTrailingZeros(part.bufferBytes());
        put(0x27, Integer.numberOfTrailingZeros(FlashPart.SIZE), widths, 0, buffer, 0);
        if (part.bootBlocks() != 0) {
            addRegion(part.bootBlocks(), FlashPart.BOOT_BLOCK_BYTES);
        }
        addRegion(part.blocks() - part.bootBlocks(), part.mainBlockBytes());
    }

    private void addRegion(int blocks, int bytes) {
        put(REGIONS + 1 + 4 * query[REGIONS], blocks - 1, (blocks - 1) >> 8, bytes >> 8, bytes >> 16);
        query[REGIONS]++;
    }

    private void describeIntel() {
        ids[0] = 0x89;
        ids[1] = 0x17;
        put(EXTENDED, 'P', 'R', 'I', '1', '0', unlocksAllAtOnce() ? INTEL_UNLOCKS_ALL : INTEL_UNLOCKS_ONE);
        put(EXTENDED + 0x0A, 1, 0, 0x33); // blocks report their lock bit; best at 3.3 V
    }

    private void describeAmd() {
        ids[0] = 0x01;
        if (part.wordBytes() == 1) {
            ids[1] = 0x93;
        } else {
            ids[1] = 0x227E; // says that two more words follow
            ids[0x0E] = 0x2210;
            ids[0x0F] = 0x2200;
        }
        put(EXTENDED, 'P', 'R', 'I', '1', '1', 0, 0, 1); // unlock addresses matter; no suspend; protection by sector
        put(EXTENDED + 0x0F, part.bootBlocks() == 0 ? 0 : 2); // uniform, or boot blocks at the bottom
    }

    private void put(int index, int... bytes) {
        for (int i = 0; i < bytes.length; i++) {
            query[index + i] = bytes[i] & 0xFF;
        }
    }

    private int index(int offset) {
        return offset / part.wordBytes() % ENTRIES;
    }
}
