package io.iopctl.firmware.flash;

import io.iopctl.internal.text.Hex;

/** CFI command set 2, in which two unlock cycles precede a command, and a data bit toggles while the chip is busy. */
final class AmdCommands implements CommandSet {
    private static final int FIRST_UNLOCK_ADDRESS = 0x555;
    private static final int SECOND_UNLOCK_ADDRESS = 0x2AA;
    private static final int RESET = 0xF0;
    private static final int AUTOSELECT = 0x90;
    private static final int ERASE_SETUP = 0x80;
    private static final int ERASE_SECTOR = 0x30;
    private static final int PROGRAM = 0xA0;
    private static final int WRITE_TO_BUFFER = 0x25;
    private static final int PROGRAM_BUFFER = 0x29;

    private static final int TOGGLE = 0x40;
    private static final int EXCEEDED_LIMIT = 0x20;
    private static final int BUFFER_ABORT = 0x02;

    private final FlashBus bus;
    private final CfiTable table;
    private int status;

    AmdCommands(FlashBus bus, CfiTable table) {
        this.bus = bus;
        this.table = table;
    }

    /** The long form of reset, which also ends an aborted buffer write. */
    static void reset(FlashBus bus) {
        command(bus, RESET);
    }

    @Override
    public void readIdentifiers() {
        command(bus, AUTOSELECT);
    }

    @Override
    public void erase(Block block) {
        command(bus, ERASE_SETUP);
        unlock(bus);
        bus.write(block.offset(), ERASE_SECTOR);
        finish(FlashException.Kind.ERASE, block.offset(), table.blockErase(), EXCEEDED_LIMIT);
    }

    @Override
    public void programWord(long offset, byte[] data, int from) {
        command(bus, PROGRAM);
        bus.write(offset, data, from, bus.cycleBytes());
        finish(FlashException.Kind.PROGRAM, offset, table.wordProgram(), EXCEEDED_LIMIT);
    }

    @Override
    public void programBuffer(long offset, byte[] data, int from, int length) {
        unlock(bus);
        bus.write(offset, WRITE_TO_BUFFER);
        bus.write(offset, length / bus.cycleBytes() - 1);
        bus.write(offset, data, from, length);
        bus.write(offset, PROGRAM_BUFFER);
        long last = offset + length - bus.cycleBytes();
        finish(FlashException.Kind.PROGRAM, last, table.bufferProgram(), EXCEEDED_LIMIT | BUFFER_ABORT);
    }

    @Override
    public void setLocked(Block block, boolean locked) {
        // Protection takes a high voltage, or commands that differ from part to part.
    }

    @Override
    public void readArray() {
        bus.write(0, RESET);
    }

    private void finish(FlashException.Kind operation, long offset, FlashChip.Timing timing, int errorBits) {
        boolean inTime = bus.await(timing, () -> !toggles(offset) || (status & errorBits) != 0);
        // The chip may have finished between two reads, so that what looked like an error bit was data.
        if (!toggles(offset)) {
            return;
        }
        boolean aborted = (status & errorBits & BUFFER_ABORT) != 0;
        if (aborted) {
            reset(bus);
        }
        throw new FlashException(
                !inTime ? FlashException.Kind.TIMEOUT : aborted ? FlashException.Kind.SEQUENCE : operation,
                operation == FlashException.Kind.ERASE ? "erasing" : "programming",
                offset,
                "status " + Hex.of(status, 2));
    }

    private boolean toggles(long offset) {
        int first = bus.read(offset);
        status = bus.read(offset) & 0xFF;
        return ((first ^ status) & TOGGLE) != 0;
    }

    private static void command(FlashBus bus, int command) {
        unlock(bus);
        bus.write(bus.word(FIRST_UNLOCK_ADDRESS), command);
    }

    /** In byte mode the pattern of alternating bits goes on into the extra address line. */
    private static void unlock(FlashBus bus) {
        bus.write(bus.word(FIRST_UNLOCK_ADDRESS), 0xAA);
        bus.write(bus.word(SECOND_UNLOCK_ADDRESS) + (bus.wiring() == Wiring.X16_AS_BYTES ? 1 : 0), 0x55);
    }
}
