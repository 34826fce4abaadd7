package io.iopctl.regmap;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Numbers;
import io.iopctl.internal.text.Suggestions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A unit while a register file is being applied to it. */
final class UnitEditor {
    private static final int USUAL_DIGITS = 2;
    private static final Comparator<Field> HIGHEST_FIRST =
            Comparator.comparingLong(Field::knownMask).reversed();

    private final String name;
    private final Space space;
    private final int offsetDigits;
    private final String title;
    private final Map<String, Register> registers = new LinkedHashMap<>();
    private final Map<String, Constant> constants = new LinkedHashMap<>();
    private @Nullable Register openRegister;
    private @Nullable Field openField;

    /** A new unit. */
    UnitEditor(String name, Space space, Statement statement) {
        this.name = name;
        this.space = space;
        offsetDigits = statement
                .setting("digits")
                .map(text -> Numbers.parse("digits", text, 1, 9))
                .orElse(USUAL_DIGITS);
        title = statement.text().orElse("");
    }

    UnitEditor(Unit unit) {
        name = unit.name();
        space = unit.space();
        offsetDigits = unit.offsetDigits();
        title = unit.title();
        unit.registers().forEach(register -> registers.put(register.name(), register));
        unit.constants().forEach(constant -> constants.put(constant.name(), constant));
    }

    /** Applies a constant, register, field or value line, and returns what it made. */
    Fact apply(Statement statement, Origin origin) {
        FactEditor editor = new FactEditor(statement, origin);
        String key = statement.name().toUpperCase(Locale.ROOT);
        switch (statement.keyword()) {
            case CONSTANT -> {
                refuseTypo(statement, origin, constants.keySet(), "constant");
                Constant constant = editor.constant(name, key, constants.get(key));
                constants.put(key, constant);
                return constant;
            }
            case REGISTER -> {
                refuseTypo(statement, origin, registers.keySet(), "register");
                openField = null;
                return put(editor.register(name, space, key, registers.get(key)));
            }
            case FIELD -> {
                Register register = openRegister();
                if (origin != Origin.BUILT_IN) {
                    refuseTypo(
                            statement,
                            origin,
                            register.fields().stream().map(Field::name).toList(),
                            "field");
                }
                return put(editor.field(register, key));
            }
            default -> {
                if (openField == null) {
                    throw new BadInputException("a value line must follow a field line");
                }
                return put(editor.namedValue(openField));
            }
        }
    }

    /** Forgets the register that field lines were going to. */
    void reopen() {
        openRegister = null;
        openField = null;
    }

    Space space() {
        return space;
    }

    Unit toUnit() {
        return new Unit(name, space, offsetDigits, title, registers, constants);
    }

    /** Without this, a misspelt name would add a second register and leave the gap open. */
    private void refuseTypo(Statement statement, Origin origin, Collection<String> known, String kind) {
        String key = statement.name().toUpperCase(Locale.ROOT);
        if (origin == Origin.BUILT_IN || known.contains(key)) {
            return;
        }
        OverlayEditor.checkName(statement.name());
        if (statement.text().isEmpty() && !known.isEmpty() && !title.isEmpty()) {
            throw new BadInputException("there is no " + kind + " " + key + " here" + Suggestions.hint(key, known)
                    + " (to add a new " + kind + ", end the line with its \"description\")");
        }
    }

    private Register openRegister() {
        if (openRegister == null) {
            throw new BadInputException("a field line must follow a register line");
        }
        return openRegister;
    }

    private Register put(Register register) {
        registers.put(register.name(), register);
        openRegister = register;
        return register;
    }

    private Field put(Field field) {
        Register old = openRegister();
        List<Field> fields = new ArrayList<>(old.fields());
        old.findField(field.name())
                .ifPresentOrElse(was -> fields.set(fields.indexOf(was), field), () -> fields.add(field));
        fields.sort(HIGHEST_FIRST);
        put(new Register(
                old.unit(),
                old.name(),
                old.space(),
                old.knownOffset(),
                old.width(),
                old.reset(),
                old.flags(),
                List.copyOf(fields),
                old.provenance(),
                old.meaning()));
        openField = field;
        return field;
    }
}
