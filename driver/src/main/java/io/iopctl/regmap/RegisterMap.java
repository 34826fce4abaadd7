package io.iopctl.regmap;

import io.iopctl.error.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The units of the chip, with any overlays applied. Immutable; a built-in unit is read when first asked for. */
public final class RegisterMap {
    private static final List<String> CHIP_UNITS = List.of(
            "map", "atue", "atux", "msi", "mu", "sdma", "smcu", "sc", "pbi", "gpio", "i2c", "uart", "sgpio", "pmon");
    private static final Map<String, Unit> BUILT_IN = new ConcurrentHashMap<>();
    private static final RegisterMap EMPTY = new RegisterMap(List.of(), Map.of(), List.of());
    private static final RegisterMap CHIP = new RegisterMap(CHIP_UNITS, Map.of(), List.of());

    private final List<String> unitNames;
    private final Map<String, Unit> edited;
    private final List<Overlay> overlays;

    private RegisterMap(List<String> unitNames, Map<String, Unit> edited, List<Overlay> overlays) {
        this.unitNames = unitNames;
        this.edited = edited;
        this.overlays = overlays;
    }

    /** The 4138xx as far as it is known. It holds no invented number. */
    public static RegisterMap chip() {
        return CHIP;
    }

    /** The registers that the PCI specifications give every function. */
    public static RegisterMap standardPci() {
        return Standard.MAP;
    }

    /**
     * This map with an overlay on top.
     *
     * @throws BadInputException with the overlay's file, line and reason
     */
    public RegisterMap with(Overlay overlay) {
        OverlayEditor editor = new OverlayEditor(this, overlay.isStandIn() ? Origin.STAND_IN : Origin.USER);
        List<Unit> changed = editor.apply(overlay);
        RegisterMap result = withUnits(
                changed, Stream.concat(overlays.stream(), Stream.of(overlay)).toList());
        // Checked at the end, so that a file may swap two registers.
        LayoutCheck check = new LayoutCheck(result);
        for (Unit unit : changed) {
            for (Fact fact : unit.facts()) {
                Statement statement = editor.statedAt().get(fact.qualifiedName());
                Optional<String> problem = statement == null ? Optional.empty() : check.problem(fact);
                if (statement != null && problem.isPresent()) {
                    throw statement.error(problem.get());
                }
            }
        }
        return result;
    }

    /** The overlays that were applied, first to last. */
    public List<Overlay> overlays() {
        return overlays;
    }

    public List<String> unitNames() {
        return unitNames;
    }

    public List<Unit> units() {
        return unitNames.stream().map(this::unit).toList();
    }

    public Optional<Unit> findUnit(String name) {
        String key = name.toLowerCase(Locale.ROOT);
        if (!unitNames.contains(key)) {
            return Optional.empty();
        }
        Unit unit = edited.get(key);
        return Optional.of(
                unit != null
                        ? unit
                        : BUILT_IN.computeIfAbsent(
                                key, file -> readBuiltIn(file).get(0)));
    }

    public Unit unit(String name) {
        return findUnit(name)
                .orElseThrow(() -> new BadInputException(
                        "there is no unit '" + name + "'; the units are " + String.join(", ", unitNames)));
    }

    private RegisterMap withUnits(List<Unit> units, List<Overlay> applied) {
        Set<String> names = new LinkedHashSet<>(unitNames);
        Map<String, Unit> merged = new HashMap<>(edited);
        for (Unit unit : units) {
            names.add(unit.name());
            merged.put(unit.name(), unit);
        }
        return new RegisterMap(List.copyOf(names), merged, applied);
    }

    private static List<Unit> readBuiltIn(String name) {
        String file = name + ".regs";
        try (InputStream in = Objects.requireNonNull(RegisterMap.class.getResourceAsStream(file), file)) {
            String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
            return new OverlayEditor(EMPTY, Origin.BUILT_IN).apply(Overlay.parse(file, text));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static final class Standard {
        static final RegisterMap MAP = EMPTY.withUnits(readBuiltIn("standard"), List.of());
    }
}
