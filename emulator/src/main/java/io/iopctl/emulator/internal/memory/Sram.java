package io.iopctl.emulator.internal.memory;

import io.iopctl.emulator.Violation;
import io.iopctl.emulator.internal.core.BusAbort;
import io.iopctl.emulator.internal.core.LazyPart;
import io.iopctl.emulator.internal.core.Part;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Target;
import io.iopctl.emulator.internal.core.ViolationLog;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.state.Cell;
import io.iopctl.internal.text.Hex;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** The on-chip SRAM. A word has valid ECC only once it has been written (p520-522). Offsets are those of words. */
public final class Sram implements Part {
    private static final int PAGE_BYTES = 4096;

    /** What an unwritten word holds. */
    private static final int POWER_ON_NOISE = 0xA5C3_5A3C;

    // What is kept of a word's check bits: that it has none, good ones, or SPOILED with the syndrome that they give.
    private static final int UNWRITTEN = 0;
    private static final int GOOD = 1;
    private static final int SPOILED = 0x80;

    /** Of even weight, so that it is no single bit's. */
    private static final int MULTI_BIT_SYNDROME = 0x03;

    private final long base;
    private final ByteBuffer array;
    private final ByteBuffer checkBits;
    private final Cell testMask;
    private final LazyPart<SramController> controller;
    private final SramFaults faults;
    private final ViolationLog violations;

    public Sram(Wiring wiring, LazyPart<SramController> controller) {
        this.controller = controller;
        testMask = SramController.testMask(wiring);
        base = wiring.constant("SRAM_BASE");
        int size = (int) wiring.constant("SRAM_SIZE");
        array = wiring.state().section("sram.data", size);
        checkBits = wiring.state().section("sram.written", size / Integer.BYTES);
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

    public int read(int offset) {
        int word = faults.select(offset);
        return faults.sense(word, isGood(word) ? array.getInt(word) : readBad(offset, word));
    }

    /** A narrow write merges into the old word and gives the result valid ECC, whatever was there (p521). */
    public void write(int offset, int lanes, int value) {
        int word = faults.select(offset);
        int old = array.getInt(word);
        int kept = lanes == Target.ALL_LANES || isGood(word) ? old : readBadToMerge(offset, word);
        int merged = (kept & ~lanes) | (value & lanes);
        array.putInt(word, merged);
        checkBits.put(word / Integer.BYTES, (byte) (testMask.isSet() ? SPOILED | testMask.get() : GOOD)); // p541
        faults.disturb(array, word, old ^ merged);
    }

    public void write(int offset, int value) {
        write(offset, Target.ALL_LANES, value);
    }

    /** Writes zeros to every word, as firmware does at boot. */
    public void scrub() {
        fill(array, 0);
        fill(checkBits, GOOD);
    }

    /** A write by booting firmware. It also reaches the intended word, so a kept board outlives this run's faults. */
    public void initialise(int offset, int value) {
        array.putInt(offset, value);
        array.putInt(faults.select(offset), value);
    }

    /** Whether the contents survive a reset is not known, so a driver may not count on it. */
    @Override
    public void reset(Reset reset) {
        fill(checkBits, UNWRITTEN);
        testMask.set(0);
    }

    /** A multi-bit error aborts the read (p533). */
    private int readBad(int offset, int word) {
        SramController ecc = controller.get();
        int data = checked(ecc, offset, word);
        if (ecc.isChecking() && ecc.isMultiBit(syndrome(word))) {
            throw isWritten(word)
                    ? BusAbort.injected("uncorrectable SRAM word")
                    : BusAbort.mistake(Violation.Kind.UNWRITTEN_SRAM, neverWritten(offset));
        }
        return data;
    }

    private int readBadToMerge(int offset, int word) {
        SramController ecc = controller.get();
        if (ecc.isChecking() && !isWritten(word)) {
            violations.add(Violation.Kind.UNWRITTEN_SRAM, "partial write: " + neverWritten(offset));
        }
        return checked(ecc, offset, word);
    }

    private int checked(SramController ecc, int offset, int word) {
        int data = isWritten(word) ? array.getInt(word) : POWER_ON_NOISE;
        return ecc.isChecking() ? ecc.handle(base + offset, syndrome(word), data) : data;
    }

    private int syndrome(int word) {
        boolean spoiled = isWritten(word) && !faults.isUncorrectable(word);
        return spoiled ? checkBits.get(word / Integer.BYTES) & (SPOILED - 1) : MULTI_BIT_SYNDROME;
    }

    private boolean isGood(int word) {
        return checkBits.get(word / Integer.BYTES) == GOOD && !faults.isUncorrectable(word);
    }

    private boolean isWritten(int word) {
        return checkBits.get(word / Integer.BYTES) != UNWRITTEN;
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
