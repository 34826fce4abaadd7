package io.iopctl.firmware.image;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import java.util.List;
import java.util.OptionalLong;

/** Data at 32-bit addresses, with gaps that cost nothing. Immutable. */
public final class Image {
    /** The most data in an image: twice what a chip select spans. */
    public static final int MAX_BYTES = 64 << 20;

    static final long ADDRESS_SPACE = 1L << Integer.SIZE;

    private final List<Segment> segments;
    private final OptionalLong entry;

    /** The segments are in address order, none is empty, and no two touch. */
    Image(List<Segment> segments, OptionalLong entry) {
        this.segments = List.copyOf(segments);
        this.entry = entry;
    }

    public static Image of(long address, byte[] data) {
        if (data.length == 0) {
            throw new BadInputException("an image needs at least one byte");
        }
        return new Image(List.of(new Segment(0, data.clone())), OptionalLong.empty()).movedTo(address);
    }

    /** In address order, with adjacent data merged. There is at least one. */
    public List<Segment> segments() {
        return segments;
    }

    /** Where execution starts, if the file said so. */
    public OptionalLong entry() {
        return entry;
    }

    public long start() {
        return segments.get(0).address();
    }

    /** The address after the last byte. */
    public long end() {
        return segments.get(segments.size() - 1).end();
    }

    /** The number of bytes, not counting gaps. */
    public long size() {
        return segments.stream().mapToLong(Segment::size).sum();
    }

    /** The same data with its first byte at another address. The entry stays, since code is not relocated. */
    public Image movedTo(long address) {
        if (address < 0 || address > ADDRESS_SPACE - (end() - start())) {
            throw new BadInputException("at " + Hex.of(address) + " the image would run past the 32-bit address space");
        }
        long shift = address - start();
        return new Image(
                segments.stream()
                        .map(segment -> new Segment(segment.address() + shift, segment.data()))
                        .toList(),
                entry);
    }

    /** Whether any data lies in a range. */
    public boolean touches(long address, long length) {
        int first = firstEndingAfter(address);
        return first < segments.size() && segments.get(first).address() < address + length;
    }

    /** Lays the data over an array that stands for the range from {@code address}. Gaps keep what the array held. */
    public void copyInto(long address, byte[] range) {
        long rangeEnd = address + range.length;
        for (Segment segment : segments.subList(firstEndingAfter(address), segments.size())) {
            if (segment.address() >= rangeEnd) {
                break;
            }
            long from = Math.max(address, segment.address());
            int length = (int) (Math.min(rangeEnd, segment.end()) - from);
            segment.data().get((int) (from - segment.address()), range, (int) (from - address), length);
        }
    }

    private int firstEndingAfter(long address) {
        int low = 0;
        int high = segments.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (segments.get(middle).end() > address) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
