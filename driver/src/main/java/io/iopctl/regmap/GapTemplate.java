package io.iopctl.regmap;

import java.util.List;

/** Writes the unknown facts of some units as an overlay, ready to be filled in. */
public final class GapTemplate {
    private static final int COMMENT_COLUMN = 36;
    private static final String HEADER = """
            # Register facts that iopctl does not know. Replace each ? that you can, and pass this file with --regs.
            # Pages are those of Intel's developer's manual for the 413808 and 413812 in TPER mode (317805-001US).
            # A ? that you leave stays unknown. Write offsets from PMMRBAR as 0x1823C, and bits as 7 or 15:8.
            format 1
            """;

    private GapTemplate() {}

    public static String of(List<Unit> units) {
        StringBuilder text = new StringBuilder(HEADER);
        for (Unit unit : units) {
            if (unit.facts().stream().allMatch(Fact::isKnown)) {
                continue;
            }
            text.append("\nunit ").append(unit.name()).append('\n');
            for (Constant constant : unit.constants()) {
                if (!constant.isKnown()) {
                    text.append(blank("constant " + constant.name() + " value=?", constant));
                }
            }
            unit.registers().forEach(register -> text.append(gapsOf(register)));
        }
        return text.toString();
    }

    private static String gapsOf(Register register) {
        StringBuilder fields = new StringBuilder();
        for (Field field : register.fields()) {
            if (!field.isKnown()) {
                fields.append(blank("  field " + field.name() + " bits=? core=?", field));
            }
        }
        String opening = "register " + register.name();
        if (!register.isKnown()) {
            return blank(opening + " offset=?", register) + fields;
        }
        return fields.isEmpty() ? "" : opening + "\n" + fields;
    }

    private static String blank(String line, Fact fact) {
        List<String> pages = fact.provenance().pages();
        return line + " ".repeat(Math.max(1, COMMENT_COLUMN - line.length())) + "# "
                + (pages.isEmpty() ? "" : String.join(", ", pages) + ": ") + fact.meaning() + "\n";
    }
}
