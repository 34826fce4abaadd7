package io.iopctl.cli.repl;

import io.iopctl.cli.session.Session;
import io.iopctl.cli.snapshot.BoardUnits;
import io.iopctl.driver.Target;
import io.iopctl.error.IopException;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Unit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The register names that the open board answers to, each with its meaning. */
final class Vocabulary {
    private static final Map<String, String> ADDRESS_SPACES = Map.of(
            "cfg:", "an offset in configuration space",
            "bar0:", "an offset in a BAR",
            "bus:", "an address on the internal bus",
            "sram:", "an offset in the SRAM",
            "flash:", "an offset in the flash");

    private final Session session;

    Vocabulary(Session session) {
        this.session = session;
    }

    /** What may follow the part of a name up to its last dot, as whole names. */
    Map<String, String> continuations(String typed) {
        Map<String, String> names = new LinkedHashMap<>();
        int dot = typed.lastIndexOf('.');
        if (dot < 0) {
            names.putAll(ADDRESS_SPACES);
            for (Unit unit : units()) {
                names.put(unit.name() + ".", unit.title());
                unit.registers().forEach(register -> names.putIfAbsent(register.name(), register.meaning()));
            }
            return names;
        }
        String owner = typed.substring(0, dot);
        units().stream()
                .filter(unit -> unit.name().equalsIgnoreCase(owner))
                .flatMap(unit -> unit.registers().stream())
                .forEach(register -> names.put(register.qualifiedName(), register.meaning()));
        named(owner).filter(target -> target.field().isEmpty()).ifPresent(target -> {
            Register register = target.candidates().stream()
                    .filter(this::isOnBoard)
                    .findFirst()
                    .orElse(target.register());
            String prefix = owner.substring(0, owner.lastIndexOf('.') + 1) + register.name() + ".";
            register.fields().forEach(field -> names.put(prefix + field.name(), describe(field)));
        });
        return names;
    }

    Map<String, String> unitNames() {
        return units().stream().collect(Collectors.toMap(Unit::name, Unit::title));
    }

    /** Whether a word is a register, a field or an address. */
    boolean isTarget(String word) {
        return word.contains(":")
                ? ADDRESS_SPACES.containsKey(word.replaceFirst("[0-5]?:.*", word.startsWith("bar") ? "0:" : ":"))
                : named(word).isPresent();
    }

    private Optional<Target.Named> named(String word) {
        try {
            return session.target(word) instanceof Target.Named named ? Optional.of(named) : Optional.empty();
        } catch (IopException notAName) {
            return Optional.empty();
        }
    }

    private boolean isOnBoard(Register register) {
        return units().stream().anyMatch(unit -> unit.name().equals(register.unit()));
    }

    private List<Unit> units() {
        List<Unit> own = session.openBoard()
                .map(BoardUnits::own)
                .orElseGet(() -> session.map().units());
        return Stream.concat(own.stream(), BoardUnits.standard().stream())
                .filter(unit -> !unit.registers().isEmpty())
                .toList();
    }

    private static String describe(Field field) {
        return field.meaning().isEmpty() ? String.join(", ", field.values().values()) : field.meaning();
    }
}
