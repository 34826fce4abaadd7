package io.iopctl.internal.trace;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Bar;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a function says about itself without any bus access. */
record TraceHeader(
        String device,
        PciAddress address,
        long configSize,
        List<Bar> bars,
        Optional<String> driver,
        Optional<String> whyNoDma,
        Map<InterruptMode, Integer> vectors,
        boolean kernelOwnsMsixTable) {

    private static final int BAR_COUNT = 6;

    static TraceHeader of(PciFunction function) {
        return new TraceHeader(
                function.name(),
                function.address(),
                function.config().size(),
                function.bars(),
                function.kernelDriver(),
                function.whyNoDma(),
                vectors(function::interruptCount),
                function.kernelOwnsMsixTable());
    }

    /** Throws {@link BadInputException} or {@link IllegalArgumentException} for a missing or malformed value. */
    static TraceHeader parse(Map<String, String> values) {
        UnaryOperator<String> needed = key -> Optional.ofNullable(values.get(key))
                .orElseThrow(() -> new BadInputException("its header has no " + key));
        return new TraceHeader(
                needed.apply("device"),
                PciAddress.parse(needed.apply("address")),
                Numbers.parse(needed.apply("config-size")),
                IntStream.range(0, BAR_COUNT)
                        .filter(index -> values.containsKey("bar" + index))
                        .mapToObj(index -> bar(index, needed.apply("bar" + index)))
                        .toList(),
                Optional.ofNullable(values.get("driver")),
                Optional.ofNullable(values.get("no-dma")),
                vectors(mode -> Integer.parseInt(needed.apply(key(mode)))),
                Boolean.parseBoolean(needed.apply("kernel-owns-msix")));
    }

    List<String> lines() {
        List<String> lines = new ArrayList<>(
                List.of("device " + TraceFormat.oneLine(device), "address " + address, "config-size " + configSize));
        for (Bar bar : bars) {
            lines.add("bar" + bar.index() + " " + bar.kind().name().toLowerCase(Locale.ROOT) + " "
                    + Hex.of(bar.address()) + " " + Hex.of(bar.size()) + (bar.prefetchable() ? " prefetchable" : ""));
        }
        driver.ifPresent(name -> lines.add("driver " + name));
        whyNoDma.ifPresent(reason -> lines.add("no-dma " + TraceFormat.oneLine(reason)));
        vectors.forEach((mode, count) -> lines.add(key(mode) + " " + count));
        lines.add("kernel-owns-msix " + kernelOwnsMsixTable);
        return lines;
    }

    private static Map<InterruptMode, Integer> vectors(Function<InterruptMode, Integer> count) {
        Map<InterruptMode, Integer> vectors = new EnumMap<>(InterruptMode.class);
        Stream.of(InterruptMode.values()).forEach(mode -> vectors.put(mode, count.apply(mode)));
        return vectors;
    }

    private static String key(InterruptMode mode) {
        return mode.name().toLowerCase(Locale.ROOT) + "-vectors";
    }

    private static Bar bar(int index, String text) {
        String[] words = text.split(" +", -1);
        if (words.length < 3) {
            throw new BadInputException("bar" + index + " needs a kind, an address and a size");
        }
        return new Bar(
                index,
                Bar.Kind.valueOf(words[0].toUpperCase(Locale.ROOT)),
                words.length > 3,
                Numbers.parse(words[1]),
                Numbers.parse(words[2]));
    }
}
