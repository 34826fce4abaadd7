package io.iopctl.cli.command;

import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Output;
import io.iopctl.cli.output.StandIns;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.error.BadInputException;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Fact;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A command, with the session that it runs in. */
public abstract class Subcommand {
    protected final Session session;

    protected Subcommand(Session session) {
        this.session = session;
    }

    protected Output output() {
        return session.output();
    }

    /** Prints a result that rests on these facts, and says so if one is a stand-in. */
    protected void reportOn(Collection<? extends Fact> basis, Json result, List<String> text) {
        boolean standIn = StandIns.among(basis);
        output().report(() -> result.put("standIn", standIn), () -> text);
        if (standIn && !output().isJson()) {
            output().note("this rests on stand-in register values, made up for the emulator");
        }
    }

    /** Refuses a function that is no 4138xx, before the user is asked anything about it. */
    public static Board recognised(Board board) {
        board.hostInterface();
        return board;
    }

    /** Refuses a count or a length of 0, with which a command would succeed without doing anything. */
    public static void requireSome(String what, @Nullable Number amount) {
        if (amount != null && amount.longValue() == 0) {
            throw new BadInputException(what + " must be at least 1");
        }
    }

    /** An enum constant as users write it. */
    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** A register's worth of an argument. */
    public static int word(long value) {
        Width.DWORD.checkFits(value);
        return (int) value;
    }

    public static String onOff(boolean on) {
        return on ? "on" : "off";
    }
}
