package io.iopctl.regmap;

import io.iopctl.error.UnavailableException;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** An operation needs register facts that nobody has supplied. It made no access. */
public final class UnknownFactsException extends UnavailableException {
    private static final long serialVersionUID = 1L;

    private UnknownFactsException(String message) {
        super(message);
    }

    /** Checks all that an operation needs before it starts, so that the user learns of every gap at once. */
    public static void require(String operation, Collection<? extends Fact> needed) {
        List<? extends Fact> missing =
                needed.stream().filter(fact -> !fact.isKnown()).distinct().toList();
        if (missing.isEmpty()) {
            return;
        }
        Set<String> units = missing.stream().map(Fact::unit).collect(Collectors.toSet());
        throw new UnknownFactsException(operation + " needs register facts that are not known: "
                + missing.stream().map(UnknownFactsException::describe).collect(Collectors.joining(", "))
                + ". Run 'iopctl regs gaps"
                + (units.size() == 1 ? " " + missing.get(0).unit() : "")
                + " > my.regs', fill in the blanks from those pages of Intel's manual, and pass --regs my.regs");
    }

    static void require(Fact fact) {
        if (!fact.isKnown()) {
            require("using " + fact.qualifiedName(), List.of(fact));
        }
    }

    private static String describe(Fact fact) {
        String name = fact.qualifiedName().substring(fact.unit().length() + 1);
        String part = fact instanceof Register ? " offset" : fact instanceof Field ? " bits" : " value";
        List<String> pages = fact.provenance().pages();
        return name + part + (pages.isEmpty() ? "" : " (" + String.join(", ", pages) + ")");
    }
}
