package io.iopctl.cli.export;

import io.iopctl.cli.output.RegisterView;
import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.Constant;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.util.OptionalLong;
import java.util.stream.Collectors;

/** The register reference. */
public final class Markdown {
    private final StringBuilder text = new StringBuilder();

    private Markdown() {}

    public static String of(RegisterMap map) {
        Markdown page = new Markdown();
        page.text.append("# Register reference\n");
        page.paragraph("Written by `iopctl regs export --format markdown`, format " + Facts.FORMAT + "; do not edit.");
        page.paragraph(Facts.CAVEAT + " `?` is not known, and a bit in no field is reserved or not known."
                + " [Register facts and overlays](registers.md) explains the grades, sources, flags and access rules.");
        page.table("Unit", "What it is", "Registers");
        for (Unit unit : map.units()) {
            page.row(
                    "[" + unit.name() + "](#" + unit.name() + ")",
                    escape(unit.title()),
                    Integer.toString(unit.registers().size()));
        }
        map.units().forEach(page::unit);
        return page.text.toString();
    }

    private void unit(Unit unit) {
        paragraph("## " + unit.name());
        paragraph("Unit `" + unit.name() + "`: " + escape(unit.title()) + "; " + Facts.origin(unit.space()) + ".");
        if (!Facts.constants(unit).isEmpty()) {
            table("Constant", "Value", "Grade: sources", "Meaning");
            for (Constant constant : Facts.constants(unit)) {
                row(
                        "`" + constant.name() + "`",
                        number(constant.knownValue()),
                        escape(Facts.provenance(constant)),
                        escape(constant.meaning()));
            }
        }
        unit.registers().forEach(register -> register(register, unit));
    }

    private void register(Register register, Unit unit) {
        paragraph("### `" + register.qualifiedName() + "`");
        paragraph("Offset " + RegisterView.place(register, unit) + ", " + register.width() + " bits, reset "
                + number(register.reset()) + ": " + escape(Facts.describe(register, register.flags())));
        if (register.fields().isEmpty()) {
            return;
        }
        table("Bits", "Field", "Host", "Core", "Reset", "Meaning");
        for (Field field : register.fields()) {
            String values = field.values().entrySet().stream()
                    .map(value -> " " + value.getKey() + "=" + value.getValue())
                    .collect(Collectors.joining(","));
            row(
                    field.bits(),
                    "`" + field.name() + "`",
                    field.host().label(),
                    field.core().label(),
                    number(field.reset()),
                    escape(Facts.describe(field, field.flags()) + values));
        }
    }

    private void paragraph(String words) {
        text.append('\n').append(words).append('\n');
    }

    private void table(String... titles) {
        text.append('\n');
        row(titles);
        text.append("|---".repeat(titles.length)).append("|\n");
    }

    private void row(String... cells) {
        text.append("| ").append(String.join(" | ", cells)).append(" |\n");
    }

    private static String number(OptionalLong value) {
        return value.isPresent() ? Hex.of(value.getAsLong()) : "?";
    }

    /** An underscore between letters or digits is already plain text. */
    private static String escape(String words) {
        return Facts.plain(words).replaceAll("[\\\\`*\\[\\]<>|&~$]|(?<!\\p{Alnum})_|_(?!\\p{Alnum})", "\\\\$0");
    }
}
