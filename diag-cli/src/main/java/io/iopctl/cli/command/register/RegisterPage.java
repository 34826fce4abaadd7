package io.iopctl.cli.command.register;

import io.iopctl.cli.output.BitLayout;
import io.iopctl.cli.output.Prose;
import io.iopctl.cli.output.RegisterView;
import io.iopctl.cli.output.Table;
import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** All that the map says of one register, as text. */
final class RegisterPage {
    private RegisterPage() {}

    static List<String> of(Register register, Unit unit) {
        List<String> lines = new ArrayList<>(Prose.hanging(register.qualifiedName() + ": ", register.meaning()));
        Table facts = new Table()
                .row(
                        "",
                        "offset",
                        RegisterView.place(register, unit) + " in "
                                + register.space().label() + " space, " + register.width() + " bits")
                .row(
                        "",
                        "reset",
                        register.reset().isPresent()
                                ? RegisterView.hex(register, register.reset().getAsLong())
                                : "?")
                .row(
                        "",
                        "grade",
                        register.grade().label() + " (" + register.provenance().source() + ")");
        if (!register.flags().isEmpty()) {
            facts.row("", "flags", RegisterView.flags(register.flags()));
        }
        lines.addAll(facts.lines());
        lines.addAll(BitLayout.of(register));
        if (!register.fields().isEmpty()) {
            lines.addAll(fields(register.fields()));
        }
        return lines;
    }

    /** Each meaning goes under its row, where there is room for it. */
    private static List<String> fields(List<Field> fields) {
        Table table = new Table().row("", "BITS", "FIELD", "HOST", "CORE", "RESET", "GRADE");
        for (Field field : fields) {
            table.row(
                    "",
                    field.bits(),
                    field.name(),
                    field.host().label(),
                    field.core().label(),
                    field.reset().isPresent() ? Hex.of(field.reset().getAsLong()) : "?",
                    field.grade().label());
        }
        List<String> rows = table.lines();
        String indent = " ".repeat(rows.get(0).indexOf("FIELD") + 2);
        List<String> lines = new ArrayList<>(List.of(rows.get(0)));
        for (int i = 0; i < fields.size(); i++) {
            lines.add(rows.get(i + 1));
            lines.addAll(Prose.hanging(indent, meaning(fields.get(i))));
        }
        return lines;
    }

    private static String meaning(Field field) {
        String values = field.values().entrySet().stream()
                .map(value -> value.getKey() + "=" + value.getValue())
                .collect(Collectors.joining(", "));
        return Stream.of(field.meaning(), values)
                        .filter(part -> !part.isEmpty())
                        .collect(Collectors.joining(": ")) + " ("
                + field.provenance().source() + ")";
    }
}
