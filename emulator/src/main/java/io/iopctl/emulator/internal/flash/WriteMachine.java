package io.iopctl.emulator.internal.flash;

import io.iopctl.emulator.internal.core.Choice;
import io.iopctl.emulator.internal.core.Timeline;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.setup.FaultKind;
import io.iopctl.emulator.internal.setup.FlashPart;
import io.iopctl.emulator.internal.state.Cell;
import java.nio.ByteBuffer;

/** Erases and programs, for either command set. The array changes when an operation ends or is cut short. */
final class WriteMachine {
    private enum Job {
        NONE,
        PROGRAM,
        ERASE
    }

    private static final int MOST_BUFFER_BYTES = 32;

    private final FlashPart part;
    private final FlashArray array;
    private final QueryTable table;
    private final FlashMeter meter;
    private final boolean lowVoltage;
    private final Choice<Job> job;
    private final Cell start;
    private final Cell length;
    private final ByteBuffer buffer;
    private final Timeline.Countdown busy;

    WriteMachine(Wiring wiring, FlashArray array, QueryTable table, FlashMeter meter) {
        this.array = array;
        this.table = table;
        this.meter = meter;
        part = wiring.keys().flash();
        lowVoltage = !wiring.faults(FaultKind.FLASH_VPP).isEmpty();
        job = new Choice<>(wiring, "flash.job", Job.class);
        start = wiring.state().cell("flash.job.start", 0);
        length = wiring.state().cell("flash.job.length", 0);
        buffer = wiring.state().section("flash.buffer", MOST_BUFFER_BYTES);
        busy = wiring.timeline().countdown("flash.busy");
    }

    boolean hasLowVoltage() {
        return lowVoltage;
    }

    boolean isBusy() {
        return job.get() != Job.NONE;
    }

    boolean isErasing() {
        return job.get() == Job.ERASE;
    }

    /** Whether the open buffer, or the operation in progress, covers an offset. */
    boolean covers(int offset) {
        return offset >= start.get() && offset - start.get() < length.get();
    }

    void openBuffer(int offset, int bytes) {
        start.set(offset);
        length.set(bytes);
        for (int i = 0; i < bytes; i++) {
            buffer.put(i, (byte) -1);
        }
    }

    /** Takes one bus cycle's data, for an offset that the buffer {@link #covers}. */
    void load(int offset, int value) {
        for (int i = 0; i < part.busBytes(); i++) {
            buffer.put(offset - (int) start.get() + i, (byte) (value >>> (Byte.SIZE * i)));
        }
    }

    void programWord(int offset, int value) {
        openBuffer(offset, part.busBytes());
        load(offset, value);
        program(table.wordNanos());
    }

    void programBuffer() {
        program(table.bufferNanos());
    }

    void eraseBlock(int offset) {
        erase(part.blockStart(offset), part.blockBytesAt(offset), table.blockNanos());
    }

    void eraseChip() {
        erase(0, FlashPart.SIZE, table.chipNanos());
    }

    void finishIfDue() {
        if (isBusy() && !busy.isRunning()) {
            end(true);
        }
    }

    /** A reset or a loss of power. */
    void interrupt() {
        if (isBusy()) {
            end(false);
        }
    }

    private void program(long nanos) {
        meter.countProgram(nanos);
        busy.start(nanos);
        job.set(Job.PROGRAM);
    }

    private void erase(int offset, int bytes, long nanos) {
        meter.countErase(nanos);
        start.set(offset);
        length.set(bytes);
        busy.start(nanos);
        job.set(Job.ERASE);
    }

    private void end(boolean whole) {
        int first = (int) start.get();
        int end = first + (int) length.get();
        if (isErasing()) {
            for (int block = first; block < end; block += part.blockBytesAt(block)) {
                endErase(block, whole);
            }
        } else {
            for (int at = first; at < end; at++) {
                array.program(at, buffer.get(at - first) | (whole ? 0 : noise(at)));
            }
        }
        job.set(Job.NONE);
    }

    /** A part clears every bit of a block before it erases them, so half an erase keeps none of the old data. */
    private void endErase(int block, boolean whole) {
        if (array.isLocked(block)) {
            return;
        }
        int bytes = part.blockBytesAt(block);
        array.erase(block, bytes);
        for (int at = block; !whole && at < block + bytes; at++) {
            array.program(at, noise(at));
        }
    }

    /** The same in every run, so that a failure can be repeated. */
    private static int noise(int offset) {
        return ((offset + 1) * 0x9E37_79B1) >>> 24;
    }
}
