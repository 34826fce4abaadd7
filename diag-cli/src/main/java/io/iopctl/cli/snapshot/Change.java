package io.iopctl.cli.snapshot;

import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.RegisterView;
import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A register that has two values.
 *
 * @param register its definition, unless it came from an overlay that is not loaded now
 */
public record Change(String name, Optional<Register> register, long before, long after) {
    /** One field of it. The bits that belong to no known field count as one. */
    public record Part(String field, String before, String after) {
        public String text() {
            return field + " " + before + " -> " + after;
        }
    }

    /** The registers that both snapshots have, and that differ. */
    public static List<Change> between(Snapshot first, Snapshot second, RegisterMap map) {
        List<Change> changes = new ArrayList<>();
        first.values().forEach((name, before) -> {
            long after = second.values().getOrDefault(name, before);
            if (after != before) {
                changes.add(new Change(name, find(name, map), before, after));
            }
        });
        return changes;
    }

    public String hex(long value) {
        return register.map(known -> RegisterView.hex(known, value)).orElse(Hex.of(value));
    }

    public List<Part> parts() {
        List<Part> parts = new ArrayList<>();
        long unnamed = -1;
        for (Field field : register.map(Register::knownFields).orElse(List.of())) {
            if (field.isSet(before ^ after)) {
                parts.add(new Part(
                        field.name(),
                        RegisterView.named(field, field.extract(before)),
                        RegisterView.named(field, field.extract(after))));
            }
            unnamed &= ~field.mask();
        }
        if (unnamed != -1 && ((before ^ after) & unnamed) != 0) {
            parts.add(new Part("(other bits)", Hex.of(before & unnamed), Hex.of(after & unnamed)));
        }
        return parts;
    }

    public Json json() {
        List<Json> fields = register.map(Register::knownFields).orElse(List.of()).stream()
                .filter(field -> field.isSet(before ^ after))
                .map(field -> Json.object()
                        .put("name", field.name())
                        .hex("before", field.extract(before))
                        .hex("after", field.extract(after)))
                .toList();
        return Json.object()
                .put("register", name)
                .put("before", hex(before))
                .put("after", hex(after))
                .put("fields", fields);
    }

    private static Optional<Register> find(String qualifiedName, RegisterMap map) {
        String[] parts = qualifiedName.split("\\.", 2);
        return map.findUnit(parts[0])
                .or(() -> RegisterMap.standardPci().findUnit(parts[0]))
                .flatMap(unit -> unit.findRegister(parts[parts.length - 1]));
    }
}
