package io.iopctl.cli.selftest;

import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Test data. It is the same on every run, so that a failure can be repeated. */
final class Patterns {
    /** Neighbouring bits differ, and its inverse is not all ones, which would look like a missing board. */
    static final int CHECKERED = 0x5555_5555;

    private Patterns() {}

    /** A single 1 in each position, then a single 0. */
    static int[] walking() {
        return IntStream.concat(
                        IntStream.range(0, Integer.SIZE).map(bit -> 1 << bit),
                        IntStream.range(0, Integer.SIZE).map(bit -> ~(1 << bit)))
                .toArray();
    }

    static byte[] noise(long seed, int length) {
        byte[] bytes = new byte[length];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }
}
