package io.iopctl.cli.selftest;

import io.iopctl.error.CancelledException;
import io.iopctl.internal.text.Hex;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** March C- over the SRAM, and the experiments that tell a stuck cell from one that another cell disturbs. */
final class SramCells {
    /** March C-'s 0 and 1, as whole words. */
    static final int ZERO = Patterns.CHECKERED;

    static final int ONE = ~Patterns.CHECKERED;

    /** What follows the first pass, which writes 0 everywhere. */
    static final List<Element> MARCH = List.of(
            new Element(true, ZERO, true),
            new Element(true, ONE, true),
            new Element(false, ZERO, true),
            new Element(false, ONE, true),
            new Element(true, ZERO, false));

    private final Words sram;
    private final long size;

    /** One pass: each word is read, and then perhaps inverted. */
    record Element(boolean upwards, int expected, boolean inverts) {}

    /** Works on the first {@code size} bytes. */
    SramCells(Words sram, long size) {
        this.sram = sram;
        this.size = size;
    }

    /** Goes on after a bad word, for the map, and then explains the first. */
    void march() {
        Map<Long, Integer> bad = new LinkedHashMap<>();
        fill(0, size, ZERO, -1);
        MARCH.forEach(element -> pass(element, bad));
        if (!bad.isEmpty()) {
            Map.Entry<Long, Integer> first = bad.entrySet().iterator().next();
            int bit = Integer.numberOfTrailingZeros(first.getValue());
            CheckFailure cause = explain(first.getKey(), bit)
                    .orElseGet(() -> new CheckFailure(
                            cell(first.getKey(), bit) + " was wrong once, and the cause could not be found again",
                            Diagnosis.of("sram-unstable").at(first.getKey()).with("bit", bit)));
            String others = bad.size() == 1
                    ? ""
                    : "; " + (bad.size() == SramMap.MOST_WORDS ? "at least " : "") + bad.size() + " words are bad";
            throw new CheckFailure(
                    cause.getMessage() + others,
                    cause.diagnosis().orElseThrow().showing(new SramMap(sram.size(), 0, new TreeMap<>(bad))));
        }
    }

    /** Why a bit was read wrong, if the SRAM can be made to do it again. */
    Optional<CheckFailure> explain(long offset, int bit) {
        Function<String, Diagnosis> diagnosis = kind ->
                Diagnosis.of(kind).at(offset).with("bit", bit).showing(SramMap.of(sram.size(), offset, 1 << bit));
        int reads = settle(offset, ZERO) >>> bit & 1;
        if (reads == (settle(offset, ONE) >>> bit & 1)) {
            return Optional.of(new CheckFailure(
                    cell(offset, bit) + " is stuck at " + reads,
                    diagnosis.apply("sram-stuck").with("value", reads)));
        }
        Victim victim = new Victim(offset, 1 << bit);
        OptionalInt ownBit = victim.disturbingBit(offset);
        long word = ownBit.isPresent() ? offset : victim.disturbingWord();
        OptionalInt aggressor = word == offset || word < 0 ? ownBit : victim.disturbingBit(word);
        if (aggressor.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new CheckFailure(
                cell(offset, bit) + " changes when " + cell(word, aggressor.getAsInt()) + " does",
                diagnosis.apply("sram-coupling").with("address2", Hex.of(word)).with("bit2", aggressor.getAsInt())));
    }

    private void pass(Element element, Map<Long, Integer> bad) {
        for (long step = 0; step < size && bad.size() < SramMap.MOST_WORDS; step += Integer.BYTES) {
            CancelledException.throwIfInterrupted();
            long offset = element.upwards() ? step : size - Integer.BYTES - step;
            int wrong = sram.read(offset) ^ element.expected();
            if (wrong != 0) {
                bad.merge(offset, wrong, (earlier, now) -> earlier | now);
            }
            if (element.inverts()) {
                sram.write(offset, ~element.expected());
            }
        }
    }

    private void fill(long from, long to, int value, long except) {
        for (long offset = from; offset < to; offset += Integer.BYTES) {
            CancelledException.throwIfInterrupted();
            if (offset != except) {
                sram.write(offset, value);
            }
        }
    }

    /** The second write changes no bit, so none can disturb its neighbour. Returns what the word then holds. */
    private int settle(long offset, int value) {
        sram.write(offset, value);
        sram.write(offset, value);
        return sram.read(offset);
    }

    private static String cell(long offset, int bit) {
        return "bit " + bit + " of the word at sram:" + Hex.of(offset);
    }

    /** A cell that works when it is tried alone. */
    private final class Victim {
        private final long offset;
        private final int mask;

        Victim(long offset, int mask) {
            this.offset = offset;
            this.mask = mask;
        }

        /** Halves the suspects until one word is left, which may be innocent. Gives -1 if there is none. */
        long disturbingWord() {
            fill(0, size, ZERO, offset);
            long from = 0;
            long to = size;
            while (to - from > Integer.BYTES) {
                long start = from;
                long middle = (from + to) / 2 & -Integer.BYTES;
                if (isDisturbedBy(
                        state -> fill(start, middle, ONE, offset), state -> fill(start, middle, ZERO, offset))) {
                    to = middle;
                } else {
                    from = middle;
                }
            }
            return from < to ? from : -1;
        }

        OptionalInt disturbingBit(long word) {
            sram.write(word, ZERO);
            return IntStream.range(0, Integer.SIZE)
                    .filter(bit -> word != offset || 1 << bit != mask)
                    .filter(bit -> isDisturbedBy(
                            state -> sram.write(word, (word == offset ? state : ZERO) ^ 1 << bit),
                            state -> sram.write(word, word == offset ? state : ZERO)))
                    .findFirst();
        }

        /** A real fault may need one edge of the aggressor and one state of the victim, so all four are tried. */
        private boolean isDisturbedBy(IntConsumer change, IntConsumer changeBack) {
            boolean disturbed = false;
            for (int state : new int[] {ZERO, ONE}) {
                settle(offset, state);
                change.accept(state);
                disturbed |= ((sram.read(offset) ^ state) & mask) != 0;
                changeBack.accept(state);
                disturbed |= ((sram.read(offset) ^ state) & mask) != 0;
            }
            return disturbed;
        }
    }
}
