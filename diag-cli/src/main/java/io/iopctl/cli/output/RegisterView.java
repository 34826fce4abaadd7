package io.iopctl.cli.output;

import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Flag;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Space;
import io.iopctl.regmap.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** A register's value taken apart, and the map's description of it. */
public final class RegisterView {
    private RegisterView() {}

    public static String hex(Register register, long value) {
        return Hex.of(value, 2 * register.bytes());
    }

    /** The value of each field, by name. */
    public static Json fields(Register register, long value) {
        Json fields = Json.object();
        register.knownFields().forEach(field -> fields.hex(field.name(), field.extract(value)));
        return fields;
    }

    public static Json decodedJson(Register register, long value) {
        return Json.object()
                .put("value", hex(register, value))
                .put("unit", register.unit())
                .put("register", register.name())
                .put("grade", register.grade().label())
                .put("fields", fields(register, value));
    }

    public static List<String> decoded(Register register, long value) {
        Table table = new Table();
        long unexplained = value;
        for (Field field : register.knownFields()) {
            table.row(
                    "",
                    field.bits(),
                    field.name(),
                    named(field, field.extract(value)),
                    field.grade().label(),
                    field.meaning());
            unexplained &= ~field.mask();
        }
        List<String> lines = new ArrayList<>(new Table()
                .row(
                        register.qualifiedName() + " = " + hex(register, value),
                        register.grade().label(),
                        register.meaning())
                .wrapped());
        lines.addAll(table.wrapped());
        if (unexplained != 0 && !register.fields().isEmpty()) {
            lines.add("  set, but in no known field: " + hex(register, unexplained));
        }
        return lines;
    }

    /** A field's value, with its name if it has one: {@code 3 (D3hot)}. */
    public static String named(Field field, long value) {
        return number(value)
                + field.valueName(value).map(name -> " (" + name + ")").orElse("");
    }

    /** The fields that are not 0, on one line: {@code DOORBELL WIDTH=8}. */
    public static String summary(Register register, long value) {
        return register.knownFields().stream()
                .filter(field -> field.isSet(value) && field.mask() != register.mask())
                .map(field -> field.name() + (field.maxValue() == 1 ? "" : "=" + number(field.extract(value))))
                .collect(Collectors.joining(" "));
    }

    /** Where the register is: its offset, {@code ?}, or {@code cp6}. */
    public static String place(Register register, Unit unit) {
        if (register.space() == Space.COPROCESSOR) {
            return "cp6";
        }
        return register.isKnown() ? Hex.of(register.offset(), unit.offsetDigits()) : "?";
    }

    public static String flags(Set<Flag> flags) {
        return flags.stream().map(Flag::label).collect(Collectors.joining(" "));
    }

    /**
     * What the map says. A field without a position is listed apart, so that every one in {@code fields} has numbers.
     */
    public static Json description(Register register, Unit unit) {
        return Json.object()
                .put("unit", register.unit())
                .put("name", register.name())
                .put("offset", register.knownOffset().isPresent() ? place(register, unit) : null)
                .put("space", register.space().label())
                .put("width", register.width())
                .put(
                        "reset",
                        register.reset().isPresent()
                                ? hex(register, register.reset().getAsLong())
                                : null)
                .put("grade", register.grade().label())
                .put("source", register.provenance().source())
                .put("flags", register.flags().stream().map(Flag::label).toList())
                .put("meaning", register.meaning())
                .put(
                        "fields",
                        register.knownFields().stream()
                                .map(RegisterView::description)
                                .toList())
                .put(
                        "unknownFields",
                        register.fields().stream()
                                .filter(field -> !field.isKnown())
                                .map(Field::name)
                                .toList());
    }

    private static Json description(Field field) {
        Json values = Json.object();
        field.values().forEach((value, name) -> values.put(Hex.of(value), name));
        return Json.object()
                .put("name", field.name())
                .put("msb", field.msb())
                .put("lsb", field.lsb())
                .put("host", field.host().label())
                .put("core", field.core().label())
                .put("reset", field.reset().isPresent() ? Hex.of(field.reset().getAsLong()) : null)
                .put("grade", field.grade().label())
                .put("source", field.provenance().source())
                .put("meaning", field.meaning())
                .put("values", values);
    }

    private static String number(long value) {
        return value < 10 ? Long.toString(value) : Hex.of(value);
    }
}
