package io.iopctl.emulator.internal.flash;

import io.iopctl.emulator.internal.core.Choice;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.setup.FlashPart;
import io.iopctl.emulator.internal.state.Cell;

/** CFI command set 2: commands follow two unlock cycles, and progress shows in the data bits. */
final class AmdCommands implements CommandSet {
    private enum Mode {
        ARRAY,
        ID,
        QUERY,
        PROGRAM_DATA,
        ERASE_SETUP,
        BUFFER_COUNT,
        BUFFER_FIRST,
        BUFFER_DATA,
        BUFFER_CONFIRM,
        /** Left only by a reset command that follows the unlock cycles. */
        BUFFER_ABORTED,
        TIMED_OUT
    }

    private static final int[] UNLOCK_ADDRESSES = {0x555, 0x2AA};
    private static final int[] UNLOCK_DATA = {0xAA, 0x55};
    private static final int COMMAND_ADDRESS = 0x555;
    private static final int QUERY_ADDRESS = 0x55;
    private static final int DECODED_ADDRESS_BITS = 0x7FF;

    private static final int ERASE_CHIP = 0x10;
    private static final int WRITE_BUFFER = 0x25;
    private static final int PROGRAM_BUFFER = 0x29;
    private static final int ERASE_SECTOR = 0x30;
    private static final int ERASE = 0x80;
    private static final int AUTOSELECT = 0x90;
    private static final int READ_QUERY = 0x98;
    private static final int PROGRAM = 0xA0;
    private static final int RESET = 0xF0;

    private static final int DATA_POLL = 0x80;
    private static final int TOGGLE = 0x40;
    private static final int TIME_LIMIT = 0x20;
    private static final int ERASE_BEGUN = 0x08;
    private static final int SECTOR_TOGGLE = 0x04;
    private static final int ABORTED = 0x02;

    private final FlashPart part;
    private final FlashArray array;
    private final QueryTable table;
    private final WriteMachine machine;
    private final Choice<Mode> mode;
    private final Cell unlockCycles;
    private final Cell lastData;
    private final Cell toggles;
    private final Cell bufferSector;
    private final Cell cyclesLeft;

    AmdCommands(Wiring wiring, FlashArray array, QueryTable table, WriteMachine machine) {
        this.array = array;
        this.table = table;
        this.machine = machine;
        part = wiring.keys().flash();
        mode = new Choice<>(wiring, "flash.amd.mode", Mode.class);
        unlockCycles = wiring.state().cell("flash.amd.unlock-cycles", 0);
        lastData = wiring.state().cell("flash.amd.last-data", 0);
        toggles = wiring.state().cell("flash.amd.toggles", 0);
        bufferSector = wiring.state().cell("flash.amd.buffer-sector", 0);
        cyclesLeft = wiring.state().cell("flash.amd.cycles-left", 0);
    }

    @Override
    public boolean showsArray() {
        return switch (mode.get()) {
            case ID, QUERY, BUFFER_ABORTED, TIMED_OUT -> false;
            default -> !machine.isBusy();
        };
    }

    @Override
    public int read(int offset) {
        return switch (mode.get()) {
            case ID -> table.id(offset);
            case QUERY -> table.query(offset);
            case BUFFER_ABORTED -> progress(offset) | ABORTED;
            case TIMED_OUT -> progress(offset) | TIME_LIMIT;
            default -> progress(offset);
        };
    }

    @Override
    public void write(int offset, int value) {
        int command = value & 0xFF;
        mode.set(
                switch (mode.get()) {
                    case ARRAY, ID, ERASE_SETUP, BUFFER_ABORTED -> unlockOrObey(offset, command);
                    case QUERY, TIMED_OUT -> command == RESET ? Mode.ARRAY : mode.get();
                    case PROGRAM_DATA -> {
                        lastData.set(value);
                        yield attempt(offset, () -> machine.programWord(offset, value));
                    }
                    case BUFFER_COUNT -> {
                        cyclesLeft.set(value + 1L);
                        boolean fits = value < part.bufferBytes() / part.busBytes();
                        yield fits && inBufferSector(offset) ? Mode.BUFFER_FIRST : Mode.BUFFER_ABORTED;
                    }
                    case BUFFER_FIRST -> {
                        machine.openBuffer(offset & -part.bufferBytes(), part.bufferBytes());
                        yield takeData(offset, value);
                    }
                    case BUFFER_DATA -> takeData(offset, value);
                    case BUFFER_CONFIRM ->
                        command == PROGRAM_BUFFER && inBufferSector(offset)
                                ? attempt(offset, machine::programBuffer)
                                : Mode.BUFFER_ABORTED;
                });
    }

    @Override
    public boolean beginsWork(int command) {
        return command == PROGRAM || command == ERASE || command == WRITE_BUFFER;
    }

    @Override
    public void reset() {
        mode.set(Mode.ARRAY);
        unlockCycles.set(0);
    }

    private int progress(int offset) {
        boolean erasingHere = machine.isErasing() && machine.covers(offset);
        toggles.set(toggles.get() ^ TOGGLE ^ (erasingHere ? SECTOR_TOGGLE : 0));
        return (int) ((~lastData.get() & DATA_POLL) | toggles.get()) | (machine.isErasing() ? ERASE_BEGUN : 0);
    }

    private Mode unlockOrObey(int offset, int command) {
        int address = (offset / part.wordBytes()) & DECODED_ADDRESS_BITS;
        int seen = (int) unlockCycles.get();
        boolean unlocked = seen == UNLOCK_DATA.length;
        if (!unlocked && address == UNLOCK_ADDRESSES[seen] && command == UNLOCK_DATA[seen]) {
            unlockCycles.set(seen + 1L);
            return mode.get();
        }
        unlockCycles.set(0);
        if (mode.get() == Mode.BUFFER_ABORTED) {
            return unlocked && command == RESET ? Mode.ARRAY : Mode.BUFFER_ABORTED;
        }
        if (!unlocked) {
            return address == QUERY_ADDRESS && command == READ_QUERY ? Mode.QUERY : Mode.ARRAY;
        }
        boolean atCommandAddress = address == COMMAND_ADDRESS;
        return mode.get() == Mode.ERASE_SETUP
                ? erase(offset, atCommandAddress, command)
                : begin(offset, atCommandAddress, command);
    }

    private Mode begin(int offset, boolean atCommandAddress, int command) {
        if (command == WRITE_BUFFER && part.bufferBytes() != 0) {
            bufferSector.set(part.blockOf(offset));
            return Mode.BUFFER_COUNT;
        }
        if (!atCommandAddress) {
            return Mode.ARRAY;
        }
        return switch (command) {
            case AUTOSELECT -> Mode.ID;
            case PROGRAM -> Mode.PROGRAM_DATA;
            case ERASE -> Mode.ERASE_SETUP;
            default -> Mode.ARRAY;
        };
    }

    private Mode erase(int offset, boolean atCommandAddress, int command) {
        lastData.set(-1);
        if (command == ERASE_SECTOR) {
            return attempt(offset, () -> machine.eraseBlock(offset));
        }
        if (command == ERASE_CHIP && atCommandAddress) {
            if (machine.hasLowVoltage()) {
                return Mode.TIMED_OUT;
            }
            machine.eraseChip();
        }
        return Mode.ARRAY;
    }

    /** A protected sector ignores the operation, and no bit says so. */
    private Mode attempt(int offset, Runnable operation) {
        if (machine.hasLowVoltage()) {
            return Mode.TIMED_OUT;
        }
        if (!array.isLocked(offset)) {
            operation.run();
        }
        return Mode.ARRAY;
    }

    /** All data must lie in the aligned page of the first. */
    private Mode takeData(int offset, int value) {
        if (!machine.covers(offset) || !inBufferSector(offset)) {
            return Mode.BUFFER_ABORTED;
        }
        machine.load(offset, value);
        lastData.set(value);
        cyclesLeft.set(cyclesLeft.get() - 1);
        return cyclesLeft.isSet() ? Mode.BUFFER_DATA : Mode.BUFFER_CONFIRM;
    }

    private boolean inBufferSector(int offset) {
        return part.blockOf(offset) == bufferSector.get();
    }
}
