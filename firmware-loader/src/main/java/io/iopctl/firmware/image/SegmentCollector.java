package io.iopctl.firmware.image;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeMap;

/** Gathers data that arrives in any order. Data may be repeated, but not contradicted. */
final class SegmentCollector {
    /** Each run costs about 100 bytes, so their number needs a limit of its own. */
    private static final int MAX_RUNS = 1 << 21;

    private final NavigableMap<Long, Run> runs = new TreeMap<>();
    private byte[] pool;
    private int used;
    /** The run at the end of the pool, which can grow until it meets the run above it. */
    private Run growing = new Run(-1, 0);

    private long ceiling;

    /** Bytes that are consecutive both by address and in the pool. */
    private static final class Run {
        final long address;
        final int position;
        int length;

        Run(long address, int position) {
            this.address = address;
            this.position = position;
        }

        long end() {
            return address + length;
        }
    }

    SegmentCollector(long expectedBytes) {
        pool = new byte[(int) Math.min(expectedBytes, Image.MAX_BYTES)];
    }

    /** Adds bytes. A refusal does not say where in the file they were; the caller adds that. */
    void add(long address, byte[] source, int from, int length) {
        if (address == growing.end() && address + length <= ceiling) {
            append(source, from, length);
        } else {
            insert(address, source, from, length);
        }
    }

    /** Merges the runs that touch. */
    Image toImage(String file, OptionalLong entry) {
        if (runs.isEmpty()) {
            throw new BadInputException(file + " holds no data");
        }
        List<Segment> segments = new ArrayList<>();
        List<Run> touching = new ArrayList<>();
        for (Run run : runs.values()) {
            if (!touching.isEmpty() && touching.get(touching.size() - 1).end() != run.address) {
                segments.add(join(touching));
                touching.clear();
            }
            touching.add(run);
        }
        segments.add(join(touching));
        return new Image(segments, entry);
    }

    private void insert(long address, byte[] source, int from, int length) {
        long end = address + length;
        if (end > Image.ADDRESS_SPACE) {
            throw new BadInputException("the data at " + Hex.of(address) + " runs past the 32-bit address space");
        }
        for (long at = address; at < end; ) {
            int next = from + (int) (at - address);
            Map.Entry<Long, Run> below = runs.floorEntry(at);
            if (below != null && below.getValue().end() > at) {
                at += checkRepeat(below.getValue(), at, source, next, (int) (end - at));
            } else {
                startRun(at);
                int fitting = (int) (Math.min(end, ceiling) - at);
                append(source, next, fitting);
                at += fitting;
            }
        }
    }

    /** Returns how many of the bytes the run already has. */
    private int checkRepeat(Run run, long address, byte[] source, int from, int length) {
        int shared = (int) Math.min(length, run.end() - address);
        int position = run.position + (int) (address - run.address);
        int at = Arrays.mismatch(pool, position, position + shared, source, from, from + shared);
        if (at >= 0) {
            throw new BadInputException("conflicting overlap: " + Hex.of(address + at) + " is "
                    + Hex.of(Byte.toUnsignedInt(source[from + at]), 2) + " here, but was "
                    + Hex.of(Byte.toUnsignedInt(pool[position + at]), 2) + " earlier in the file");
        }
        return shared;
    }

    private void startRun(long address) {
        if (runs.size() == MAX_RUNS) {
            throw new BadInputException("the data comes in more than " + MAX_RUNS + " separate pieces");
        }
        growing = new Run(address, used);
        runs.put(address, growing);
        ceiling = Objects.requireNonNullElse(runs.higherKey(address), Image.ADDRESS_SPACE);
    }

    private void append(byte[] source, int from, int length) {
        if (length > pool.length - used) {
            if (length > Image.MAX_BYTES - used) {
                throw new BadInputException("there is more than " + Numbers.size(Image.MAX_BYTES) + " of data");
            }
            pool = Arrays.copyOf(pool, Math.min(2 * (used + length), Image.MAX_BYTES));
        }
        System.arraycopy(source, from, pool, used, length);
        used += length;
        growing.length += length;
    }

    private Segment join(List<Run> touching) {
        Run first = touching.get(0);
        long start = first.address;
        if (touching.size() == 1) {
            return new Segment(start, ByteBuffer.wrap(pool).slice(first.position, first.length));
        }
        byte[] data = new byte[(int) (touching.get(touching.size() - 1).end() - start)];
        for (Run run : touching) {
            System.arraycopy(pool, run.position, data, (int) (run.address - start), run.length);
        }
        return new Segment(start, data);
    }
}
