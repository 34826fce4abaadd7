package io.iopctl.emulator.internal.memory;

import io.iopctl.emulator.Violation;
import io.iopctl.emulator.internal.core.BusAbort;
import io.iopctl.emulator.internal.core.Part;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Target;
import io.iopctl.emulator.internal.core.ViolationLog;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.internal.text.Hex;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** The on-chip SRAM. A word has valid ECC only once it has been written (p520-522). Offsets are those of words. */
public final class Sram implements Part {
    private static final int PAGE_BYTES = 4096;

    /** Fills the part of an unwritten word that a partial write leaves alone. */
    private static final int POWER_ON_NOISE = 0xA5C3_5A3C;

    private final long base;
    private final ByteBuffer array;
    private final ByteBuffer written;
    private final SramFaults faults;
    private final ViolationLog violations;

    public Sram(Wiring wiring) {
        base = wiring.constant("SRAM_BASE");
        int size = (int) wiring.constant("SRAM_SIZE");
        array = wiring.state().section("sram.data", size);
        written = wiring.state().section("sram.written", size / Integer.BYTES);
        faults = new SramFaults(wiring);
        violations = wiring.violations();
    }

    public long base() {
        return base;
    }

    public int size() {
        return array.capacity();
    }

    public boolean contains(long address) {
        return address >= base && address - base < size();
    }

    /** A multi-bit error aborts the read (p533). */
    public int read(int offset) {
        int word = faults.select(offset);
        if (faults.isUncorrectable(word)) {
            throw BusAbort.injected("uncorrectable SRAM word");
        }
        if (!isWritten(word)) {
            throw BusAbort.mistake(Violation.Kind.UNWRITTEN_SRAM, neverWritten(offset));
        }
        return faults.sense(word, array.getInt(word));
    }

    /** A narrow write merges into the old word and gives the result valid ECC, whatever was there (p521). */
    public void write(int offset, int lanes, int value) {
        int word = faults.select(offset);
        int old = array.getInt(word);
        int kept = old;
        if (lanes != Target.ALL_LANES && !isWritten(word)) {
            violations.add(Violation.Kind.UNWRITTEN_SRAM, "partial write: " + neverWritten(offset));
            kept = POWER_ON_NOISE;
        }
        int merged = (kept & ~lanes) | (value & lanes);
        array.putInt(word, merged);
        written.put(word / Integer.BYTES, (byte) 1);
        faults.disturb(array, word, old ^ merged);
    }

    public void write(int offset, int value) {
        write(offset, Target.ALL_LANES, value);
    }

    /** Writes zeros to every word, as firmware does at boot. */
    public void scrub() {
        fill(array, 0);
        fill(written, 1);
    }

    /** A write by booting firmware. It also reaches the intended word, so a kept board outlives this run's faults. */
    public void initialise(int offset, int value) {
        array.putInt(offset, value);
        array.putInt(faults.select(offset), value);
    }

    /** Whether the contents survive a reset is not known, so a driver may not count on it. */
    @Override
    public void reset(Reset reset) {
        fill(written, 0);
    }

    private boolean isWritten(int word) {
        return written.get(word / Integer.BYTES) != 0;
    }

    private static String neverWritten(int offset) {
        return "the SRAM word at offset " + Hex.of(offset) + " was never written, so it has no valid ECC";
    }

    private static void fill(ByteBuffer memory, int value) {
        byte[] page = new byte[PAGE_BYTES];
        Arrays.fill(page, (byte) value);
        for (int at = 0; at < memory.capacity(); at += PAGE_BYTES) {
            memory.put(at, page, 0, Math.min(PAGE_BYTES, memory.capacity() - at));
        }
    }
}
