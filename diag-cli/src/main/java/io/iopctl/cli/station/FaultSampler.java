package io.iopctl.cli.station;

import io.iopctl.cli.selftest.Diagnosis;
import io.iopctl.emulator.EmulatorOptions;
import io.iopctl.emulator.FaultCatalog;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.RegisterMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws faults of each kind that the emulator has. */
public final class FaultSampler {
    private static final int TRIES = 10_000;
    private static final int FLASH_BYTES = 8 << 20;
    private static final int FLASH_BLOCKS = 64;
    /** No self-test may erase the boot region, so no fault is drawn there. */
    private static final int BOOT_REGION_BYTES = 2 << 20;
    /** Enough for the parts that have small blocks there. */
    private static final int BOOT_REGION_BLOCKS = 24;
    /** A board that goes, or loses power, after a plan has ended is no fault of the plan's. */
    private static final int EARLY_ACCESSES = 1000;

    private final long seed;

    /**
     * A fault, and what a diagnosis must say to have located it.
     *
     * @param text as {@code fault=} takes it
     */
    public record Fault(String kind, String text, Map<String, String> place) {
        public boolean isLocatedBy(Diagnosis diagnosis) {
            return diagnosis.kind().equals(kind)
                    && place.entrySet().stream()
                            .allMatch(part -> part.getValue()
                                    .equalsIgnoreCase(
                                            String.valueOf(diagnosis.place().get(part.getKey()))));
        }
    }

    public FaultSampler(long seed) {
        this.seed = seed;
    }

    /** Up to {@code count} different faults of one kind. They do not depend on what other kinds there are. */
    public List<Fault> sample(FaultCatalog.Entry entry, int count) {
        List<String> forms = List.of(entry.syntax().split(":", -1));
        String kind = forms.get(0);
        Random random = new Random(new SplittableRandom(seed + kind.hashCode()).nextLong());
        Set<Fault> faults = new LinkedHashSet<>();
        for (int tries = 0; tries < TRIES && faults.size() < count; tries++) {
            List<String> values =
                    forms.stream().skip(1).map(form -> draw(kind, form, random)).toList();
            String text = Stream.concat(Stream.of(kind), values.stream()).collect(Collectors.joining(":"));
            if (isAccepted(text)) {
                faults.add(new Fault(kind, text, place(kind, forms.subList(1, forms.size()), values)));
            }
        }
        return List.copyOf(faults);
    }

    /** A small number is drawn for what has no rule here, and the emulator refuses those out of its range. */
    private static String draw(String kind, String form, Random random) {
        if (form.contains("|")) {
            return pick(List.of(form.split("\\|", -1)), random);
        }
        return switch (kind + ":" + form) {
            case "flash-stuck:ADDR" -> Hex.of(random.nextInt(BOOT_REGION_BYTES, FLASH_BYTES));
            case "flash-stuck:BIT" -> Integer.toString(random.nextInt(Byte.SIZE));
            case "flash-locked:BLOCK" -> Integer.toString(random.nextInt(BOOT_REGION_BLOCKS, FLASH_BLOCKS));
            case "link-width:N" -> pick(List.of("1", "2", "4"), random);
            case "aer:NAME" -> pick(linkErrors(), random);
            case "remove-after:N", "power-cut:N" -> Integer.toString(random.nextInt(EARLY_ACCESSES));
            default ->
                form.equals("ADDR")
                        ? Hex.of(random.nextLong(sramSize()) & -Integer.BYTES)
                        : Integer.toString(random.nextInt(Integer.SIZE));
        };
    }

    private static Map<String, String> place(String kind, List<String> forms, List<String> values) {
        return switch (kind) {
            case "sram-coupling" ->
                Map.of(
                        "address2",
                        values.get(0),
                        "bit2",
                        values.get(1),
                        "address",
                        values.get(2),
                        "bit",
                        values.get(3));
            case "sram-addr-short" -> {
                int[] lines =
                        values.stream().mapToInt(Integer::parseInt).sorted().toArray();
                yield Map.of("bit", Integer.toString(lines[0]), "bit2", Integer.toString(lines[1]));
            }
            case "vector-dead" -> Map.of("vector", values.get(0));
            case "link-width" -> Map.of("width", values.get(0));
            case "aer" -> Map.of("error", values.get(0).replace('-', '_'));
            default -> {
                Map<String, String> keys =
                        Map.of("ADDR", "address", "BIT", "bit", "PIN", "pin", "UNIT", "channel", "l2h|h2l", "channel");
                yield IntStream.range(0, forms.size())
                        .filter(i -> keys.containsKey(forms.get(i)))
                        .boxed()
                        .collect(Collectors.toMap(i -> keys.get(forms.get(i)), values::get));
            }
        };
    }

    private static boolean isAccepted(String fault) {
        try {
            EmulatorOptions.parse("fault=" + fault);
            return true;
        } catch (BadInputException e) {
            return false;
        }
    }

    private static List<String> linkErrors() {
        return Stream.of("ERRUNC_STS", "ERRCOR_STS")
                .flatMap(name -> RegisterMap.chip().unit("atue").register(name).knownFields().stream())
                .map(field -> field.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
    }

    private static long sramSize() {
        return RegisterMap.chip().unit("map").constant("SRAM_SIZE").value();
    }

    private static String pick(List<String> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
