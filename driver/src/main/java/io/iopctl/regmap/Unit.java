package io.iopctl.regmap;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.Internal;
import io.iopctl.internal.text.Suggestions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** One block of the chip, or of a board. Names are found in any letter case. */
public final class Unit {
    private final String name;
    private final Space space;
    private final int offsetDigits;
    private final String title;
    private final Map<String, Register> registers;
    private final Map<String, Constant> constants;

    /** Both maps are keyed by the name in capitals. */
    Unit(
            String name,
            Space space,
            int offsetDigits,
            String title,
            Map<String, Register> registers,
            Map<String, Constant> constants) {
        this.name = name;
        this.space = space;
        this.offsetDigits = offsetDigits;
        this.title = title;
        this.registers = new LinkedHashMap<>(registers);
        this.constants = new LinkedHashMap<>(constants);
    }

    public String name() {
        return name;
    }

    public Space space() {
        return space;
    }

    /**
     * How many hexadecimal digits this unit's offsets are printed with, at least.
     *
     * @hidden
     */
    @Internal
    public int offsetDigits() {
        return offsetDigits;
    }

    public String title() {
        return title;
    }

    /**
     * False for a standard layout that recurs, such as a capability's header, so that its names are no targets.
     *
     * @hidden
     */
    @Internal
    public boolean hasOnePlace() {
        return (space != Space.CAPABILITY && space != Space.EXTENDED)
                || findConstant("CAPABILITY_ID").isPresent();
    }

    public List<Register> registers() {
        return List.copyOf(registers.values());
    }

    public List<Constant> constants() {
        return List.copyOf(constants.values());
    }

    public Optional<Register> findRegister(String registerName) {
        return Optional.ofNullable(registers.get(registerName.toUpperCase(Locale.ROOT)));
    }

    public Register register(String registerName) {
        return findRegister(registerName)
                .orElseThrow(() -> new BadInputException("unit " + name + " has no register '" + registerName + "'"
                        + Suggestions.hint(registerName, registers.keySet())));
    }

    public Field field(String registerName, String fieldName) {
        return register(registerName).field(fieldName);
    }

    public Optional<Constant> findConstant(String constantName) {
        return Optional.ofNullable(constants.get(constantName.toUpperCase(Locale.ROOT)));
    }

    public Constant constant(String constantName) {
        return findConstant(constantName)
                .orElseThrow(() -> new BadInputException("unit " + name + " has no constant '" + constantName + "'"
                        + Suggestions.hint(constantName, constants.keySet())));
    }

    /** Every constant, register and field. */
    public List<Fact> facts() {
        List<Fact> facts = new ArrayList<>(constants.values());
        for (Register register : registers.values()) {
            facts.add(register);
            facts.addAll(register.fields());
        }
        return facts;
    }
}
