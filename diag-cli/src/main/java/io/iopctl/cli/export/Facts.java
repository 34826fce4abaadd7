package io.iopctl.cli.export;

import io.iopctl.cli.output.RegisterView;
import io.iopctl.regmap.Constant;
import io.iopctl.regmap.Fact;
import io.iopctl.regmap.Flag;
import io.iopctl.regmap.Space;
import io.iopctl.regmap.Unit;
import java.util.List;
import java.util.Set;

/** What every export says about a fact. */
final class Facts {
    /** Raised when a name or a meaning in an export changes. */
    static final int FORMAT = 1;

    static final String CAVEAT = "A language model compiled these tables from public documents, and they have never"
            + " been checked against a board.";

    private Facts() {}

    /** Those that describe the chip; the others are iopctl's own conventions. */
    static List<Constant> constants(Unit unit) {
        return unit.constants().stream()
                .filter(constant -> !constant.provenance().source().equals("iopctl"))
                .toList();
    }

    /** The meaning, then how far to trust it. */
    static String describe(Fact fact, Set<Flag> flags) {
        String warnings = flags.isEmpty() ? "" : "; " + RegisterView.flags(flags);
        return plain(fact.meaning() + " [" + provenance(fact) + warnings + "]").strip();
    }

    static String provenance(Fact fact) {
        return fact.grade().label() + ": " + fact.provenance().source();
    }

    /** An overlay's text without the characters that no format can carry, or that reorder what a reader sees. */
    static String plain(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}\\x{FFFE}\\x{FFFF}]", " ");
    }

    static String origin(Space space) {
        return switch (space) {
            case CONFIG -> "offsets in configuration space";
            case PMMR -> "offsets from PMMR_BASE on the internal bus";
            case BUS -> "addresses on the internal bus";
            case BAR0, BAR1, BAR2, BAR3, BAR4, BAR5 -> "offsets in " + space.name();
            case CAPABILITY, EXTENDED -> "offsets from the capability's header";
            case COPROCESSOR -> "coprocessor registers";
        };
    }
}
