package io.iopctl.cli.selftest;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The bits of the SRAM that failed.
 *
 * @param size of the SRAM, in bytes
 * @param everywhere the bits that are bad in every word
 * @param words the bad bits of single words, by offset
 */
public record SramMap(long size, int everywhere, SortedMap<Long, Integer> words) {
    /** A test stops looking after so many bad words. */
    public static final int MOST_WORDS = 256;

    static SramMap of(long size, long offset, int bits) {
        return new SramMap(size, 0, new TreeMap<>(Map.of(offset, bits)));
    }
}
