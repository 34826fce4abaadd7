package io.iopctl.firmware.flash;

import io.iopctl.driver.internal.Slice;
import io.iopctl.error.BadInputException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/**
 * One CFI flash chip. Each call leaves it in array mode with its status clear, however the call ends. These are the
 * bare operations, with no backup; {@code FlashUpdater} is the safe way to change a board.
 */
public final class Flash {
    public static final byte ERASED = (byte) 0xFF;

    /** The count of a buffered write is one byte on an 8-bit bus. */
    static final int MOST_BUFFER_CYCLES = 256;

    private static final int LOCK_WORD = 2;

    private final FlashBus bus;
    private final CommandSet commands;
    private final FlashChip chip;
    private final List<Block> blocks;
    private final FlashArray array;

    private Flash(FlashBus bus, CfiTable table) {
        this.bus = bus;
        commands = table.isAmd() ? new AmdCommands(bus, table) : new IntelCommands(bus, table);
        commands.readArray();
        refuseUnsupported(bus, table);
        List<FlashChip.EraseRegion> regions = table.regions();
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(commands::readArray);
            commands.readIdentifiers();
            chip = new FlashChip(
                    bus.wiring(),
                    table.isAmd() ? "AMD" : "Intel",
                    bus.read(bus.word(0)),
                    bus.read(bus.word(1)),
                    regions,
                    table.bufferBytes(),
                    table.wordProgram(),
                    table.bufferProgram(),
                    table.blockErase());
        }
        blocks = blocksWithin(regions, bus.region().size());
        long reach = blocks.isEmpty() ? 0 : blocks.get(blocks.size() - 1).end();
        array = new FlashArray(new Slice("flash", bus.region(), 0, reach), bus.wiring().width);
    }

    /**
     * Identifies the chip at the start of a region. For that moment, anyone else who reads the chip gets wrong data.
     *
     * @param busWidth the width of one bus cycle: a byte or a word
     */
    public static Flash probe(Region region, Width busWidth, Clock clock) {
        CfiProbe.Answer answer = CfiProbe.run(region, busWidth, clock);
        return new Flash(answer.bus(), answer.table());
    }

    public FlashChip chip() {
        return chip;
    }

    /** The blocks that the region reaches, which in a small window are not all. */
    public List<Block> blocks() {
        return blocks;
    }

    /** The contents of {@link #blocks()}. */
    public FlashArray array() {
        return array;
    }

    public Block block(int index) {
        if (index < 0 || index >= blocks.size()) {
            throw new BadInputException("there is no block " + index + ": the flash has 0 to " + (blocks.size() - 1));
        }
        return blocks.get(index);
    }

    public byte[] read(Block block) {
        return array.read(block.offset(), block.size());
    }

    /** Asks the chip. */
    public List<Block> lockedBlocks() {
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(commands::readArray);
            commands.readIdentifiers();
            return blocks.stream()
                    .filter(block -> (bus.read(block.offset() + bus.word(LOCK_WORD)) & 1) != 0)
                    .toList();
        }
    }

    /** Does nothing on a chip with AMD's commands, which has no lock that a command sets. */
    public void lock(Block block) {
        run(() -> commands.setLocked(block, true));
    }

    /** Unlocks those of some blocks that are locked, does a job, and leaves every lock as it was found. */
    public <T> T whileUnlocked(List<Block> needed, Supplier<T> job) {
        List<Block> locked = lockedBlocks();
        try (Cleanup cleanup = new Cleanup()) {
            if (!Collections.disjoint(needed, locked)) {
                cleanup.add(() -> relock(locked));
                needed.stream().filter(locked::contains).forEach(this::unlock);
            }
            return job.get();
        }
    }

    /** On some chips, unlocking one block unlocks them all. */
    private void relock(List<Block> wereLocked) {
        List<Block> stillLocked = lockedBlocks();
        wereLocked.stream().filter(block -> !stillLocked.contains(block)).forEach(this::lock);
    }

    private void unlock(Block block) {
        run(() -> commands.setLocked(block, false));
        if (lockedBlocks().contains(block)) {
            throw new FlashException(
                    FlashException.Kind.LOCKED,
                    "unlocking",
                    block.offset(),
                    "block " + block.index() + " is protected in a way that no command undoes; check the WP# pin");
        }
    }

    /** Sets every byte of a block to {@link #ERASED}. It does not read the block back. */
    public void erase(Block block) {
        run(() -> commands.erase(block));
    }

    /**
     * Programs the parts of a block that differ, which can only clear bits.
     *
     * @param present what the block holds now
     */
    public void program(Block block, byte[] present, byte[] wanted) {
        if (present.length != block.size() || wanted.length != block.size()) {
            throw new IllegalArgumentException(block + " has " + block.size() + " bytes");
        }
        int cycle = bus.cycleBytes();
        int page = Math.max(cycle, Math.min(chip.bufferBytes(), MOST_BUFFER_CYCLES * cycle));
        run(() -> {
            for (int start = 0; start < wanted.length; start += page) {
                int end = Math.min(start + page, wanted.length);
                int first = Arrays.mismatch(present, start, end, wanted, start, end);
                if (first >= 0) {
                    while (present[end - 1] == wanted[end - 1]) {
                        end--;
                    }
                    program(block, wanted, (start + first) & -cycle, (end + cycle - 1) & -cycle);
                }
            }
        });
    }

    /** Reads a block back, and throws at the first byte that is not as wanted. */
    public void verify(Block block, byte[] wanted) {
        byte[] found = read(block);
        int at = Arrays.mismatch(found, wanted);
        if (at >= 0) {
            throw new FlashException(
                    FlashException.Kind.MISMATCH,
                    "verifying",
                    block.offset() + at,
                    Hex.of(Byte.toUnsignedInt(found[at]), 2) + " instead of "
                            + Hex.of(Byte.toUnsignedInt(wanted[at]), 2));
        }
    }

    /** What an erased range of this length holds. */
    public static byte[] erased(int length) {
        byte[] ones = new byte[length];
        Arrays.fill(ones, ERASED);
        return ones;
    }

    private void program(Block block, byte[] wanted, int from, int to) {
        if (to - from == bus.cycleBytes()) {
            commands.programWord(block.offset() + from, wanted, from);
        } else {
            commands.programBuffer(block.offset() + from, wanted, from, to - from);
        }
    }

    private void run(Runnable sequence) {
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(commands::readArray);
            sequence.run();
        }
    }

    private static void refuseUnsupported(FlashBus bus, CfiTable table) {
        if (!table.isIntel() && !table.isAmd()) {
            AmdCommands.reset(bus);
            throw new UnavailableException("the flash has CFI command set " + Hex.of(table.commandSet(), 4)
                    + "; only Intel's (1, 3) and AMD's (2) are supported");
        }
        if (bus.wiring() == Wiring.X16 && table.isByteWideOnly()) {
            throw new UnavailableException("an 8-bit flash answers on a 16-bit bus: either the window's width is wrong"
                    + " (see 'iopctl pbi'), or two chips sit side by side, which is not supported");
        }
    }

    private static List<Block> blocksWithin(List<FlashChip.EraseRegion> regions, long reach) {
        List<Block> blocks = new ArrayList<>();
        long offset = 0;
        for (FlashChip.EraseRegion region : regions) {
            for (int i = 0; i < region.blocks(); i++, offset += region.blockSize()) {
                if (offset + region.blockSize() <= reach) {
                    blocks.add(new Block(blocks.size(), offset, region.blockSize()));
                }
            }
        }
        return List.copyOf(blocks);
    }
}
