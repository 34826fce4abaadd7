package io.iopctl.cli.selftest;

import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The SRAM's data lines, address lines and cells, by programmed I/O. Every word is written before it is read. */
final class SramChecks {
    private static final int SPOTS = 4;

    private SramChecks() {}

    static List<Check> all() {
        return List.of(
                Check.writing("sram.data-lines", SramChecks::dataLines),
                Check.writing("sram.address-lines", SramChecks::addressLines),
                Check.writing("sram.cells", SramChecks::cells));
    }

    private static String dataLines(Probe probe) {
        checkDataLines(Words.byPio(probe.takeover().sram()));
        return "all 32 lines carry a walking 1 and a walking 0";
    }

    /** A line is bad if its bit is wrong at every spot. A bit that is wrong at only some is a cell's fault. */
    static void checkDataLines(Words sram) {
        int wrongEverywhere = -1;
        for (long spot = 0; spot < sram.size() && wrongEverywhere != 0; spot += sram.size() / SPOTS) {
            wrongEverywhere &= wrongBits(sram, spot);
        }
        if (wrongEverywhere != 0) {
            int bit = Integer.numberOfTrailingZeros(wrongEverywhere);
            throw new CheckFailure(
                    "data line " + bit + " is faulty; the bits that are wrong at every address tried are "
                            + Hex.word(wrongEverywhere),
                    Diagnosis.of("sram-data-line")
                            .with("bit", bit)
                            .showing(new SramMap(sram.size(), wrongEverywhere, new TreeMap<>())));
        }
    }

    private static int wrongBits(Words sram, long offset) {
        int wrong = 0;
        for (int pattern : Patterns.walking()) {
            sram.write(offset, pattern);
            wrong |= sram.read(offset) ^ pattern;
        }
        return wrong;
    }

    private static String addressLines(Probe probe) {
        probe.dependsOn("sram.data-lines");
        int[] lines = checkAddressLines(Words.byPio(probe.takeover().sram()));
        probe.measure("lines", lines.length, "");
        return "lines " + lines[0] + " to " + lines[lines.length - 1] + " each select a word of their own";
    }

    /** Each offset with one bit set must be a word of its own. One that is the same as another names the line. */
    static int[] checkAddressLines(Words sram) {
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
        return lines;
    }

    /** Shorted lines act as their AND or their OR, so unlike two stuck ones they still tell "both" from "neither". */
    private static boolean shorted(Words sram, int first, int second, int[] dead) {
        long deadOfThese = IntStream.of(dead)
                .filter(line -> line == first || line == second)
                .count();
        return deadOfThese != 1
                && sameWord(sram, 1L << first, 1L << second)
                && !sameWord(sram, 0, 1L << first | 1L << second);
    }

    /** Most bits must follow, so that one bad cell does not pass for an address fault. */
    private static boolean sameWord(Words sram, long first, long second) {
        sram.write(first, SramCells.ZERO);
        sram.write(second, SramCells.ONE);
        return Integer.bitCount(sram.read(first) ^ SramCells.ZERO) > Integer.SIZE / 2;
    }

    private static String cells(Probe probe) {
        probe.dependsOn("sram.");
        Words sram = Words.byPio(probe.takeover().sram());
        long size = Math.min(probe.options().marchBytes, sram.size()) & -Integer.BYTES;
        new SramCells(sram, size).march();
        probe.measure("tested", size, "bytes");
        return "March C- passes over " + (size < sram.size() ? "the first " : "all ") + Numbers.size(size);
    }
}
