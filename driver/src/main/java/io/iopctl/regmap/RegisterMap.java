package io.iopctl.regmap;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.Lazy;
import io.iopctl.internal.text.Resources;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The units of the chip, with any overlays applied. Immutable; a built-in unit is read when first asked for. */
public final class RegisterMap {
    private static final List<String> CHIP_UNITS = List.of(
            "map", "atue", "atux", "msi", "mu", "sdma", "smcu", "sc", "pbi", "gpio", "i2c", "uart", "sgpio", "pmon");
    private static final RegisterMap EMPTY = new RegisterMap(Map.of(), List.of());
    private static final RegisterMap CHIP = builtIn();

    private final Map<String, Lazy<Unit>> units;
    private final List<String> unitNames;
    private final List<Overlay> overlays;

    private RegisterMap(Map<String, Lazy<Unit>> units, List<Overlay> overlays) {
        this.units = units;
        this.unitNames = List.copyOf(units.keySet());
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
        Origin origin = overlay.isStandIn() ? Origin.STAND_IN : Origin.USER;
        List<Overlay> applied =
                Stream.concat(overlays.stream(), Stream.of(overlay)).toList();
        if (overlay.isShipped()) {
            Map<String, Lazy<Unit>> merged = new LinkedHashMap<>(units);
            overlay.statementsByUnit()
                    .forEach((name, statements) -> merged.put(
                            name,
                            new Lazy<>(() -> new OverlayEditor(this, origin)
                                    .apply(statements)
                                    .get(0))));
            return new RegisterMap(merged, applied);
        }
        OverlayEditor editor = new OverlayEditor(this, origin);
        List<Unit> changed = editor.apply(overlay.statements());
        RegisterMap result = withUnits(changed, applied);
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
        return Optional.ofNullable(units.get(name.toLowerCase(Locale.ROOT))).map(Lazy::get);
    }

    public Unit unit(String name) {
        return findUnit(name)
                .orElseThrow(() -> new BadInputException(
                        "there is no unit '" + name + "'; the units are " + String.join(", ", unitNames)));
    }

    private RegisterMap withUnits(List<Unit> changed, List<Overlay> applied) {
        Map<String, Lazy<Unit>> merged = new LinkedHashMap<>(units);
        changed.forEach(unit -> merged.put(unit.name(), new Lazy<>(() -> unit)));
        return new RegisterMap(merged, applied);
    }

    private static RegisterMap builtIn() {
        Map<String, Lazy<Unit>> units = new LinkedHashMap<>();
        CHIP_UNITS.forEach(
                name -> units.put(name, new Lazy<>(() -> readBuiltIn(name).get(0))));
        return new RegisterMap(units, List.of());
    }

    private static List<Unit> readBuiltIn(String name) {
        String file = name + ".regs";
        Overlay table = Overlay.shipped(file, Resources.text(RegisterMap.class, file));
        return new OverlayEditor(EMPTY, Origin.BUILT_IN).apply(table.statements());
    }

    private static final class Standard {
        static final RegisterMap MAP = EMPTY.withUnits(readBuiltIn("standard"), List.of());
    }
}
