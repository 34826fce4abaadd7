package io.iopctl.driver;

import io.iopctl.driver.config.HostInterface;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Numbers;
import io.iopctl.internal.text.Suggestions;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns what a user typed into a {@link Target}, or says what was probably meant. */
final class TargetParser {
    private static final List<String> REGIONS =
            List.of("cfg", "bar0", "bar1", "bar2", "bar3", "bar4", "bar5", "bus", "sram", "flash");
    private static final List<String> ATUS =
            Stream.of(HostInterface.values()).map(HostInterface::atuUnit).toList();

    private final RegisterMap map;

    TargetParser(RegisterMap map) {
        this.map = map;
    }

    Target parse(String text) {
        int colon = text.indexOf(':');
        if (colon >= 0) {
            return address(text.substring(0, colon).strip().toLowerCase(Locale.ROOT), text.substring(colon + 1));
        }
        if (text.isBlank() || Character.isDigit(text.charAt(0))) {
            throw new BadInputException(
                    "'" + text + "' is no target: name a register, or say where an address is, as in"
                            + " cfg:0x44, bar0:0x30, bus:0xFFD82480, sram:0x100 or flash:0");
        }
        Deque<String> parts = new ArrayDeque<>(List.of(text.strip().split("\\.", -1)));
        boolean coreView = parts.size() > 1 && parts.getFirst().equalsIgnoreCase("core");
        if (coreView) {
            parts.removeFirst();
        }
        List<String> units = parts.size() > 1 ? unitsCalled(parts.getFirst()) : List.of();
        if (!units.isEmpty()) {
            parts.removeFirst();
        } else if (parts.size() > 2) {
            map.unit(parts.getFirst());
        }
        if (parts.size() > 2) {
            throw new BadInputException("'" + text + "' has too many parts: the longest name is unit.REGISTER.FIELD");
        }
        List<Register> registers = registersCalled(parts.removeFirst(), units.isEmpty() ? allUnits() : units);
        return parts.isEmpty()
                ? new Target.Named(registers, Optional.empty(), coreView)
                : withField(registers, parts.getFirst(), coreView);
    }

    private static Target address(String region, String offset) {
        if (!REGIONS.contains(region)) {
            throw new BadInputException(
                    "'" + region + "' is no address space: use cfg, bar0 to bar5, bus, sram or flash"
                            + Suggestions.hint(region, REGIONS));
        }
        return new Target.Address(region, Numbers.parse(offset));
    }

    private static Target withField(List<Register> registers, String field, boolean coreView) {
        List<Register> having = registers.stream()
                .filter(register -> register.findField(field).isPresent())
                .toList();
        Register first = having.isEmpty() ? registers.get(0) : having.get(0);
        return new Target.Named(
                registers.stream()
                        .sorted(Comparator.comparing(register -> !having.contains(register)))
                        .toList(),
                Optional.of(first.field(field).name()),
                coreView);
    }

    private List<String> unitsCalled(String name) {
        String key = name.toLowerCase(Locale.ROOT);
        return key.equals("atu")
                ? ATUS
                : allUnits().stream().filter(key::equals).toList();
    }

    /** Stops at the first unit that has the name, so that the others need not be read. */
    private List<Register> registersCalled(String name, List<String> units) {
        for (String unit : units) {
            if (unit(unit).findRegister(name).isPresent()) {
                List<String> sharing = ATUS.contains(unit)
                        ? ATUS.stream().filter(units::contains).toList()
                        : List.of(unit);
                return sharing.stream()
                        .flatMap(each -> unit(each).findRegister(name).stream())
                        .toList();
            }
        }
        CoprocessorRegisters.refuse(name);
        List<String> known = units.stream()
                .flatMap(unit -> unit(unit).registers().stream())
                .map(Register::name)
                .toList();
        String hint = Suggestions.hint(name, known);
        throw new BadInputException(
                "there is no register '" + name + "'" + (units.size() == 1 ? " in unit " + units.get(0) : "")
                        + (hint.isEmpty() ? "; 'iopctl regs list' shows them all" : hint));
    }

    private List<String> allUnits() {
        List<String> names = new ArrayList<>(map.unitNames());
        RegisterMap.standardPci().units().stream().filter(Unit::hasOnePlace).forEach(unit -> names.add(unit.name()));
        // Last, as few of its names are its own, and every unit that is searched has to be read.
        if (names.remove(HostInterface.PCI_X.atuUnit())) {
            names.add(HostInterface.PCI_X.atuUnit());
        }
        return names;
    }

    private Unit unit(String name) {
        return map.findUnit(name).orElseGet(() -> RegisterMap.standardPci().unit(name));
    }
}
