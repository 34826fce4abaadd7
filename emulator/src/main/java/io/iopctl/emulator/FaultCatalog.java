package io.iopctl.emulator;

import io.iopctl.emulator.internal.setup.FaultKind;
import java.util.List;
import java.util.stream.Stream;

/** The faults that the emulator can inject with {@code fault=}. */
public final class FaultCatalog {
    /** A fault's form, such as {@code vector-dead:N}, and what it does. */
    public record Entry(String syntax, String description) {}

    private FaultCatalog() {}

    public static List<Entry> all() {
        return Stream.of(FaultKind.values())
                .map(kind -> new Entry(kind.syntax(), kind.description()))
                .toList();
    }
}
