package io.iopctl.cli.selftest;

import io.iopctl.driver.access.AbortedAccessException;
import io.iopctl.error.CancelledException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Region;
import java.util.List;
import java.util.stream.IntStream;

/** The SRAM's data lines, address lines and cells, by programmed I/O. Every word is written before it is read. */
final class SramChecks {
    private static final int SPOTS = 4;
    private static final int ZERO = Patterns.CHECKERED;
    private static final int ONE = ~Patterns.CHECKERED;

    private SramChecks() {}

    static List<Check> all() {
        return List.of(
                Check.writing("sram.data-lines", SramChecks::dataLines),
                Check.writing("sram.address-lines", SramChecks::addressLines),
                Check.writing("sram.cells", SramChecks::cells));
    }

    /** A line is bad if its bit is wrong at every spot. A bit that is wrong at only some is a cell's fault. */
    private static String dataLines(Probe probe) {
        Region sram = probe.takeover().sram();
        int wrongEverywhere = -1;
        for (long spot = 0; spot < sram.size() && wrongEverywhere != 0; spot += sram.size() / SPOTS) {
            wrongEverywhere &= wrongBits(sram, spot);
        }
        if (wrongEverywhere != 0) {
            int bit = Integer.numberOfTrailingZeros(wrongEverywhere);
            throw new CheckFailure(
                    "data line " + bit + " is faulty; the bits that are wrong at every address tried are "
                            + Hex.word(wrongEverywhere),
                    Diagnosis.of("sram-data-line").with("bit", bit));
        }
        return "all 32 lines carry a walking 1 and a walking 0";
    }

    private static int wrongBits(Region sram, long offset) {
        int wrong = 0;
        for (int pattern : Patterns.walking()) {
            sram.write32(offset, pattern);
            wrong |= read(sram, offset) ^ pattern;
        }
        return wrong;
    }

    /** Each offset with one bit set must be a word of its own. One that is the same as another names the line. */
    private static String addressLines(Probe probe) {
        probe.dependsOn("sram.data-lines");
        Region sram = probe.takeover().sram();
        int[] lines = IntStream.range(
                        Long.numberOfTrailingZeros(Integer.BYTES), Long.numberOfTrailingZeros(sram.size()))
                .toArray();
        int[] dead = IntStream.of(lines)
                .filter(line -> sameWord(sram, 0, 1L << line))
                .toArray();
        for (int first : lines) {
            for (int second : lines) {
                if (first < second && shorted(sram, first, second, dead)) {
                    throw new CheckFailure(
                            "address lines " + first + " and " + second + " are shorted",
                            Diagnosis.of("sram-addr-short").with("bit", first).with("bit2", second));
                }
            }
        }
        if (dead.length > 0) {
            throw new CheckFailure(
                    "address line " + dead[0] + " is stuck: offsets 0x0 and " + Hex.of(1L << dead[0])
                            + " are the same word",
                    Diagnosis.of("sram-addr-line").with("bit", dead[0]));
        }
        probe.measure("lines", lines.length, "");
        return "lines " + lines[0] + " to " + lines[lines.length - 1] + " each select a word of their own";
    }

    /** Shorted lines act as their AND or their OR, so unlike two stuck ones they still tell "both" from "neither". */
    private static boolean shorted(Region sram, int first, int second, int[] dead) {
        long deadOfThese = IntStream.of(dead)
                .filter(line -> line == first || line == second)
                .count();
        return deadOfThese != 1
                && sameWord(sram, 1L << first, 1L << second)
                && !sameWord(sram, 0, 1L << first | 1L << second);
    }

    /** Most bits must follow, so that one bad cell does not pass for an address fault. */
    private static boolean sameWord(Region sram, long first, long second) {
        sram.write32(first, ZERO);
        sram.write32(second, ONE);
        return Integer.bitCount(read(sram, first) ^ ZERO) > Integer.SIZE / 2;
    }

    /** March C-, on whole words, with a checkered word as its 0. */
    private static String cells(Probe probe) {
        probe.dependsOn("sram.");
        Region sram = probe.takeover().sram();
        long size = Math.min(probe.options().marchBytes, sram.size()) & -Integer.BYTES;
        for (long offset = 0; offset < size; offset += Integer.BYTES) {
            CancelledException.throwIfInterrupted();
            sram.write32(offset, ZERO);
        }
        march(sram, size, true, ZERO, true);
        march(sram, size, true, ONE, true);
        march(sram, size, false, ZERO, true);
        march(sram, size, false, ONE, true);
        march(sram, size, true, ZERO, false);
        probe.measure("tested", size, "bytes");
        return "March C- passes over " + (size < sram.size() ? "the first " : "all ") + Numbers.size(size);
    }

    private static void march(Region sram, long size, boolean upwards, int expected, boolean invert) {
        for (long step = 0; step < size; step += Integer.BYTES) {
            CancelledException.throwIfInterrupted();
            long offset = upwards ? step : size - Integer.BYTES - step;
            int found = read(sram, offset);
            if (found != expected) {
                throw badCell(sram, offset, found, expected);
            }
            if (invert) {
                sram.write32(offset, ~expected);
            }
        }
    }

    /** A cell that works when tried alone was disturbed by a write to another. */
    private static CheckFailure badCell(Region sram, long offset, int found, int expected) {
        int bit = Integer.numberOfTrailingZeros(found ^ expected);
        boolean stuck = (wrongBits(sram, offset) >>> bit & 1) != 0;
        return new CheckFailure(
                "bit " + bit + " of the word at sram:" + Hex.of(offset)
                        + (stuck ? " is stuck at " + (found >>> bit & 1) : " changed when another word was written"),
                Diagnosis.of(stuck ? "sram-stuck" : "sram-coupling").at(offset).with("bit", bit));
    }

    private static int read(Region sram, long offset) {
        try {
            return sram.read32(offset);
        } catch (AbortedAccessException e) {
            throw new CheckFailure(
                    "the word at sram:" + Hex.of(offset) + " was just written, but reading it is aborted",
                    Diagnosis.of("sram-ecc").at(offset));
        }
    }
}
