package io.iopctl.emulator.internal.flash;

import io.iopctl.emulator.internal.core.Choice;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.setup.FlashPart;
import io.iopctl.emulator.internal.state.Cell;

/** CFI command set 1: two-cycle commands, and a status register whose errors stay until they are cleared. */
final class IntelCommands implements CommandSet {
    private enum Mode {
        ARRAY,
        ID,
        QUERY,
        STATUS,
        PROGRAM_DATA,
        ERASE_CONFIRM,
        LOCK_CONFIRM,
        BUFFER_COUNT,
        BUFFER_FIRST,
        BUFFER_DATA,
        BUFFER_CONFIRM
    }

    private static final int SET_LOCK = 0x01;
    private static final int PROGRAM_ALTERNATE = 0x10;
    private static final int ERASE = 0x20;
    private static final int PROGRAM = 0x40;
    private static final int CLEAR_STATUS = 0x50;
    private static final int LOCK_SETUP = 0x60;
    private static final int READ_STATUS = 0x70;
    private static final int READ_ID = 0x90;
    private static final int READ_QUERY = 0x98;
    private static final int CONFIRM = 0xD0;
    private static final int WRITE_BUFFER = 0xE8;

    private static final int READY = 0x80;
    private static final int ERASE_FAILED = 0x20;
    private static final int PROGRAM_FAILED = 0x10;
    private static final int LOW_VOLTAGE = 0x08;
    private static final int LOCKED = 0x02;
    private static final int BAD_SEQUENCE = ERASE_FAILED | PROGRAM_FAILED;

    private final FlashPart part;
    private final FlashArray array;
    private final QueryTable table;
    private final WriteMachine machine;
    private final Choice<Mode> mode;
    private final Cell errors;
    private final Cell bufferBlock;
    private final Cell cyclesLeft;

    IntelCommands(Wiring wiring, FlashArray array, QueryTable table, WriteMachine machine) {
        this.array = array;
        this.table = table;
        this.machine = machine;
        part = wiring.keys().flash();
        mode = new Choice<>(wiring, "flash.intel.mode", Mode.class);
        errors = wiring.state().cell("flash.intel.errors", 0);
        bufferBlock = wiring.state().cell("flash.intel.buffer-block", 0);
        cyclesLeft = wiring.state().cell("flash.intel.cycles-left", 0);
    }

    @Override
    public boolean showsArray() {
        return mode.get() == Mode.ARRAY;
    }

    @Override
    public int read(int offset) {
        return switch (mode.get()) {
            case ID -> table.id(offset);
            case QUERY -> table.query(offset);
            default -> machine.isBusy() ? 0 : READY | (int) errors.get();
        };
    }

    @Override
    public void write(int offset, int value) {
        int command = value & 0xFF;
        mode.set(
                switch (mode.get()) {
                    case ARRAY, ID, QUERY, STATUS -> begin(offset, command);
                    case PROGRAM_DATA -> attempt(offset, PROGRAM_FAILED, () -> machine.programWord(offset, value));
                    case ERASE_CONFIRM ->
                        command == CONFIRM
                                ? attempt(offset, ERASE_FAILED, () -> machine.eraseBlock(offset))
                                : fail(BAD_SEQUENCE);
                    case LOCK_CONFIRM -> changeLock(offset, command);
                    case BUFFER_COUNT -> takeCount(value + 1);
                    case BUFFER_FIRST -> takeFirst(offset, value);
                    case BUFFER_DATA -> takeData(offset, value);
                    case BUFFER_CONFIRM ->
                        command == CONFIRM
                                ? attempt((int) bufferBlock.get(), PROGRAM_FAILED, machine::programBuffer)
                                : fail(BAD_SEQUENCE);
                });
    }

    /** A driver may repeat {@link #WRITE_BUFFER} until the buffer is free. */
    @Override
    public boolean beginsWork(int command) {
        return command == PROGRAM || command == PROGRAM_ALTERNATE || command == ERASE || command == LOCK_SETUP;
    }

    @Override
    public void reset() {
        mode.set(Mode.ARRAY);
        errors.set(0);
    }

    private Mode begin(int offset, int command) {
        return switch (command) {
            case PROGRAM, PROGRAM_ALTERNATE -> Mode.PROGRAM_DATA;
            case ERASE -> Mode.ERASE_CONFIRM;
            case LOCK_SETUP -> Mode.LOCK_CONFIRM;
            case READ_STATUS -> Mode.STATUS;
            case READ_ID -> Mode.ID;
            case READ_QUERY -> Mode.QUERY;
            case CLEAR_STATUS -> {
                errors.set(0);
                yield mode.get();
            }
            case WRITE_BUFFER -> {
                bufferBlock.set(part.blockStart(offset));
                yield Mode.BUFFER_COUNT;
            }
            default -> Mode.ARRAY;
        };
    }

    private Mode attempt(int offset, int failure, Runnable operation) {
        if (machine.hasLowVoltage()) {
            return fail(failure | LOW_VOLTAGE);
        }
        if (array.isLocked(offset)) {
            return fail(failure | LOCKED);
        }
        operation.run();
        return Mode.STATUS;
    }

    private Mode changeLock(int offset, int command) {
        if (command == CONFIRM && table.unlocksAllAtOnce()) {
            array.unlockAll();
        } else if (command == CONFIRM || command == SET_LOCK) {
            array.setLocked(offset, command == SET_LOCK);
        } else {
            return fail(BAD_SEQUENCE);
        }
        return Mode.STATUS;
    }

    private Mode takeCount(int cycles) {
        cyclesLeft.set(cycles);
        return cycles * part.busBytes() <= part.bufferBytes() ? Mode.BUFFER_FIRST : fail(BAD_SEQUENCE);
    }

    /** The buffer starts at the first address written, and must end inside the block. */
    private Mode takeFirst(int offset, int value) {
        int bytes = (int) cyclesLeft.get() * part.busBytes();
        if (part.blockStart(offset) != bufferBlock.get() || part.blockOf(offset + bytes - 1) != part.blockOf(offset)) {
            return fail(BAD_SEQUENCE);
        }
        machine.openBuffer(offset, bytes);
        return takeData(offset, value);
    }

    private Mode takeData(int offset, int value) {
        if (!machine.covers(offset)) {
            return fail(BAD_SEQUENCE);
        }
        machine.load(offset, value);
        cyclesLeft.set(cyclesLeft.get() - 1);
        return cyclesLeft.isSet() ? Mode.BUFFER_DATA : Mode.BUFFER_CONFIRM;
    }

    private Mode fail(int bits) {
        errors.set(errors.get() | bits);
        return Mode.STATUS;
    }
}
