package io.iopctl.cli.command;

import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.Session;
import io.iopctl.regmap.Fact;
import io.iopctl.regmap.Grade;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** A command for a unit whose register facts may be stand-ins, which its results then say. */
public abstract class UnitCommand extends Subcommand {
    /** A setting with two states, as an argument. */
    public enum Switch {
        ON,
        OFF
    }

    protected UnitCommand(Session session) {
        super(session);
    }

    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Prints a result that rests on these facts. */
    protected void report(Collection<? extends Fact> basis, Json result, List<String> text) {
        boolean standIn = basis.stream().anyMatch(fact -> fact.grade() == Grade.STAND_IN);
        output().report(() -> result.put("standIn", standIn), () -> text);
        if (standIn && !output().isJson()) {
            output().note("this rests on stand-in register values, made up for the emulator");
        }
    }
}
