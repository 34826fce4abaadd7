package io.iopctl.regmap;

import java.util.StringJoiner;
import java.util.stream.Stream;

/** Who wrote a register file, which decides the grade of what it says. */
enum Origin {
    /** The product's tables, which grade each line themselves; a line without a grade is from the PCI standard. */
    BUILT_IN,
    USER,
    STAND_IN;

    private static final Labels<Grade> GRADES = new Labels<>(Grade.values());

    Provenance provenance(Statement statement, Provenance old, boolean known) {
        if (this == BUILT_IN) {
            String grade = statement.setting("grade").orElse("manual");
            return new Provenance(
                    GRADES.parse(grade).orElseThrow(),
                    statement.setting("source").orElse("pci"));
        }
        if (!statement.statesFacts()) {
            return old;
        }
        StringJoiner source = new StringJoiner("+");
        old.pages().forEach(source::add);
        statement.setting("source").ifPresent(source::add);
        source.add(statement.file() + ":" + statement.line());
        // A made-up position stays made up when a user adds only an access rule or a reset value.
        boolean restated = Stream.of("offset", "bits", "value")
                .anyMatch(key -> statement.setting(key).isPresent());
        boolean madeUp = this == STAND_IN || (old.grade() == Grade.STAND_IN && !restated);
        return new Provenance(!known ? Grade.UNKNOWN : madeUp ? Grade.STAND_IN : Grade.USER, source.toString());
    }
}
