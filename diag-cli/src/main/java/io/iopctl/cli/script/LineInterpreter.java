package io.iopctl.cli.script;

import io.iopctl.cli.selftest.Measurement;
import io.iopctl.cli.session.CommandRunner;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Location;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.Cleanup;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Runs the script language as it is typed. Variables and defs last from one line to the next. */
public final class LineInterpreter {
    private final Session session;
    private final Names names;
    private final Machine machine;
    private boolean outOfLimits;

    /** Takes the lines whose point is to be looked at. */
    public interface Display {
        /** A line that is just a register, a field or an address. Nothing has been read yet. */
        void register(Location location);

        /** An assignment to one. The display makes the write. */
        void assign(Location location, long value);

        /** Any other bare expression. */
        void value(long value);
    }

    public LineInterpreter(Session session, CommandRunner commands, Display display) {
        this.session = session;
        names = new Names(session, commands);
        machine = new Machine(session, commands, display, this::show);
    }

    /** Whether the text has a block without its {@code end}. */
    public static boolean needsMore(String text) {
        return Parser.hasOpenBlock(text);
    }

    public static List<String> keywords() {
        return Names.KEYWORDS;
    }

    /** The variables that have a value. */
    public Set<String> variables() {
        return names.globals().stream()
                .filter(Variable::isSet)
                .map(Variable::name)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /**
     * Runs a line or a whole block, none of it if any of it is wrong. A borrowed window is back when it returns.
     *
     * @return an exit code: 1 if the board failed a check
     * @throws IopException for a mistake in the text, a refusal or a device error
     */
    public int execute(String text) {
        Script script = new Parser(names, new Sources(), Map.of()).typed(text);
        if (!script.teardowns().isEmpty() || !script.missing().isEmpty()) {
            throw new BadInputException(
                    "teardown, and param without a default, work only in a script that 'run' starts");
        }
        outOfLimits = false;
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(session::rest);
            script.items().forEach(this::run);
        } catch (BoardFailure e) {
            session.output().note(String.valueOf(e.getMessage()));
            return ExitCode.FAILED;
        }
        return outOfLimits ? ExitCode.FAILED : ExitCode.OK;
    }

    private void run(Script.Item item) {
        if (item instanceof Script.TestBlock test) {
            test.run(machine);
        } else if (item instanceof Script.Line line) {
            machine.moveTo(line.place());
            line.step().run(machine);
        }
    }

    private void show(Measurement measurement) {
        outOfLimits |= !measurement.isWithinLimits();
        machine.echo(measurement.describe());
    }
}
