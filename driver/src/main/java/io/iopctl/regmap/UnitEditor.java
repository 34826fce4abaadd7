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
    private static final Comparator<Field> HIGHEST_FIRST = (a, b) -> Long.compare(b.knownMask(), a.knownMask());

    private final String name;
    private final Space space;
    private final int offsetDigits;
    private final String title;
    private final Map<String, Register> registers = new LinkedHashMap<>();
    private final Map<String, Constant> constants = new LinkedHashMap<>();
    private final Map<String, Field> openFields = new LinkedHashMap<>();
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
                closeRegister();
                refuseTypo(statement, origin, registers.keySet(), "register");
                Register register = editor.register(name, space, key, registers.get(key));
                for (Field field : register.fields()) {
                    openFields.put(field.name(), field);
                }
                openRegister = register;
                return register;
            }
            case FIELD -> {
                if (openRegister == null) {
                    throw new BadInputException("a field line must follow a register line");
                }
                refuseTypo(statement, origin, openFields.keySet(), "field");
                return put(editor.field(openRegister, key, openFields.get(key)));
            }
            default -> {
                if (openField == null) {
                    throw new BadInputException("a value line must follow a field line");
                }
                return put(editor.namedValue(openField));
            }
        }
    }

    /** Ends the register that field lines were going to. */
    void closeRegister() {
        Register open = openRegister;
        if (open != null) {
            List<Field> fields = new ArrayList<>(openFields.values());
            fields.sort(HIGHEST_FIRST);
            registers.put(
                    open.name(),
                    new Register(
                            open.unit(),
                            open.name(),
                            open.space(),
                            open.knownOffset(),
                            open.width(),
                            open.reset(),
                            open.flags(),
                            List.copyOf(fields),
                            open.provenance(),
                            open.meaning()));
        }
        openRegister = null;
        openField = null;
        openFields.clear();
    }

    Space space() {
        return space;
    }

    Unit toUnit() {
        closeRegister();
        return new Unit(name, space, offsetDigits, title, registers, constants);
    }

    /** Without this, a misspelt name would add a second register and leave the gap open. */
    private void refuseTypo(Statement statement, Origin origin, Collection<String> known, String kind) {
        if (origin == Origin.BUILT_IN) {
            return;
        }
        String key = statement.name().toUpperCase(Locale.ROOT);
        if (known.contains(key)) {
            return;
        }
        OverlayEditor.checkName(statement.name());
        if (statement.text().isEmpty() && !known.isEmpty() && !title.isEmpty()) {
            throw new BadInputException("there is no " + kind + " " + key + " here" + Suggestions.hint(key, known)
                    + " (to add a new " + kind + ", end the line with its \"description\")");
        }
    }

    private Field put(Field field) {
        openFields.put(field.name(), field);
        openField = field;
        return field;
    }
}
