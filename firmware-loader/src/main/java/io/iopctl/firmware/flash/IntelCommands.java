package io.iopctl.firmware.flash;

import io.iopctl.internal.text.Hex;

/** CFI command sets 1 and 3, in which a status register tells how an operation went. */
final class IntelCommands implements CommandSet {
    static final int READ_ARRAY = 0xFF;

    private static final int READ_IDENTIFIERS = 0x90;
    private static final int READ_STATUS = 0x70;
    private static final int CLEAR_STATUS = 0x50;
    private static final int ERASE = 0x20;
    private static final int PROGRAM = 0x40;
    private static final int WRITE_TO_BUFFER = 0xE8;
    private static final int LOCK_SETUP = 0x60;
    private static final int LOCK = 0x01;
    private static final int CONFIRM = 0xD0;

    private static final int READY = 0x80;
    private static final int ERASE_ERROR = 0x20;
    private static final int PROGRAM_ERROR = 0x10;
    private static final int LOW_VOLTAGE = 0x08;
    private static final int LOCKED = 0x02;

    private final FlashBus bus;
    private final CfiTable table;
    private int status;

    IntelCommands(FlashBus bus, CfiTable table) {
        this.bus = bus;
        this.table = table;
    }

    @Override
    public void readIdentifiers() {
        bus.write(0, READ_IDENTIFIERS);
    }

    @Override
    public void erase(Block block) {
        bus.write(block.offset(), ERASE);
        bus.write(block.offset(), CONFIRM);
        finish("erasing", block.offset(), table.blockErase());
    }

    @Override
    public void programWord(long offset, byte[] data, int from) {
        bus.write(offset, PROGRAM);
        bus.write(offset, data, from, bus.cycleBytes());
        finish("programming", offset, table.wordProgram());
    }

    @Override
    public void programBuffer(long offset, byte[] data, int from, int length) {
        bus.write(offset, WRITE_TO_BUFFER);
        awaitReady("programming", offset, table.bufferProgram());
        bus.write(offset, length / bus.cycleBytes() - 1);
        bus.write(offset, data, from, length);
        bus.write(offset, CONFIRM);
        finish("programming", offset, table.bufferProgram());
    }

    /** Lock bits that are flash cells take as long as an erase. */
    @Override
    public void setLocked(Block block, boolean locked) {
        bus.write(block.offset(), LOCK_SETUP);
        bus.write(block.offset(), locked ? LOCK : CONFIRM);
        bus.write(block.offset(), READ_STATUS);
        finish(locked ? "locking" : "unlocking", block.offset(), table.blockErase());
    }

    @Override
    public void readArray() {
        bus.write(0, CLEAR_STATUS);
        bus.write(0, READ_ARRAY);
    }

    private void finish(String action, long offset, FlashChip.Timing timing) {
        awaitReady(action, offset, timing);
        // Low voltage and a lock also set the operation's own error bit, so they are looked for first.
        if (shows(LOW_VOLTAGE)) {
            throw failure(FlashException.Kind.LOW_VOLTAGE, action, offset);
        } else if (shows(LOCKED)) {
            throw failure(FlashException.Kind.LOCKED, action, offset);
        } else if (shows(ERASE_ERROR | PROGRAM_ERROR)) {
            throw failure(FlashException.Kind.SEQUENCE, action, offset);
        } else if (shows(ERASE_ERROR)) {
            throw failure(FlashException.Kind.ERASE, action, offset);
        } else if (shows(PROGRAM_ERROR)) {
            throw failure(FlashException.Kind.PROGRAM, action, offset);
        }
    }

    private void awaitReady(String action, long offset, FlashChip.Timing timing) {
        boolean ready = bus.await(timing, () -> {
            status = bus.read(offset) & 0xFF;
            return shows(READY);
        });
        if (!ready || shows(0xFF)) {
            throw failure(ready ? FlashException.Kind.NO_ANSWER : FlashException.Kind.TIMEOUT, action, offset);
        }
    }

    private boolean shows(int bits) {
        return (status & bits) == bits;
    }

    private FlashException failure(FlashException.Kind kind, String action, long offset) {
        return new FlashException(kind, action, offset, "status " + Hex.of(status, 2));
    }
}
