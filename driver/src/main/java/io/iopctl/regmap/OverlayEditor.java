package io.iopctl.regmap;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Suggestions;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Applies one register file, unit by unit. */
final class OverlayEditor {
    private static final Pattern NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");
    private static final Set<Space> USER_SPACES = EnumSet.range(Space.CONFIG, Space.BAR5);

    private final RegisterMap base;
    private final Origin origin;
    private final Map<String, UnitEditor> editors = new LinkedHashMap<>();
    private final Map<String, Statement> statedAt = new LinkedHashMap<>();
    private @Nullable UnitEditor open;

    OverlayEditor(RegisterMap base, Origin origin) {
        this.base = base;
        this.origin = origin;
    }

    /** Returns the units that the file changed or added. */
    List<Unit> apply(List<Statement> statements) {
        for (Statement statement : statements) {
            try {
                apply(statement);
            } catch (BadInputException e) {
                throw statement.error(String.valueOf(e.getMessage()));
            }
        }
        return editors.values().stream().map(UnitEditor::toUnit).toList();
    }

    /** The line that set each fact, by its qualified name. */
    Map<String, Statement> statedAt() {
        return statedAt;
    }

    static void checkName(String name) {
        if (!NAME.matcher(name).matches()) {
            throw new BadInputException(
                    "'" + name + "' is not a name: use letters, digits and _, starting with a letter");
        }
    }

    private void apply(Statement statement) {
        if (statement.keyword() == Statement.Keyword.UNIT) {
            open = openUnit(statement);
            return;
        }
        if (open == null) {
            throw new BadInputException("name the unit first, with a line such as 'unit sdma'");
        }
        Fact fact = open.apply(statement, origin);
        if (origin != Origin.BUILT_IN && statement.statesFacts()) {
            Statement earlier = statedAt.put(fact.qualifiedName(), statement);
            if (earlier != null && !earlier.settings().equals(statement.settings())) {
                throw new BadInputException(fact.name() + " was already given on line " + earlier.line());
            }
        }
    }

    private UnitEditor openUnit(Statement statement) {
        String name = statement.name().toLowerCase(Locale.ROOT);
        Optional<Space> space = statement.setting("space").map(this::space);
        UnitEditor editor = editors.get(name);
        if (editor == null) {
            editor = base.findUnit(name).map(UnitEditor::new).orElseGet(() -> newUnit(name, space, statement));
            editors.put(name, editor);
        }
        if (space.isPresent() && space.get() != editor.space()) {
            throw new BadInputException(
                    "unit " + name + " is in space " + editor.space().label() + ", and stays there");
        }
        editor.closeRegister();
        return editor;
    }

    private UnitEditor newUnit(String name, Optional<Space> space, Statement statement) {
        checkName(name);
        if (space.isEmpty()) {
            throw new BadInputException("there is no unit '" + name + "'" + Suggestions.hint(name, base.unitNames())
                    + " (to add a unit, give it a space=: pmmr, bus, config or bar0 to bar5)");
        }
        return new UnitEditor(name, space.get(), statement);
    }

    private Space space(String text) {
        return new Labels<>(Space.values())
                .parse(text)
                .filter(space -> origin == Origin.BUILT_IN || USER_SPACES.contains(space))
                .orElseThrow(() ->
                        new BadInputException("space must be pmmr, bus, config or bar0 to bar5, not '" + text + "'"));
    }
}
