package io.iopctl.cli.command.register;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.LocationView;
import io.iopctl.cli.output.StandIns;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Location;
import io.iopctl.driver.Target;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Width;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "wait",
        description = "Poll until a target has a value. Exits with 1 if the time runs out.",
        footer = {"", "Examples:", "  iopctl wait OISR.DOORBELL 1 --timeout 100ms", "  iopctl wait ODR != 0"})
final class WaitCommand extends Subcommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "TARGET", description = "As for peek.")
    private String name;

    @Parameters(
            index = "1..2",
            arity = "1..2",
            paramLabel = "[==|!=] VALUE",
            hideParamSyntax = true,
            description = "What to wait for.")
    private List<String> condition;

    @Option(names = "--mask", paramLabel = "BITS", description = "Compare only these bits.")
    private long mask = -1;

    @Option(
            names = {"-t", "--timeout"},
            paramLabel = "TIME",
            description = "Default: 1s.")
    private Duration timeout = Duration.ofSeconds(1);

    @Mixin
    private final WidthOption width = new WidthOption();

    private long last;

    WaitCommand(Session session) {
        super(session);
    }

    @Override
    public Integer call() {
        String operator = condition.size() == 2 ? condition.get(0) : "==";
        if (!operator.equals("==") && !operator.equals("!=")) {
            throw new BadInputException("compare with == or !=, not '" + operator + "'");
        }
        long wanted = Numbers.parse(condition.get(condition.size() - 1));
        if ((wanted & ~mask) != 0) {
            throw new BadInputException(Hex.of(wanted) + " has bits outside the mask " + Hex.of(mask));
        }
        Target target = session.target(name);
        Width accessWidth = width.of(target);
        width.checkFits(target, wanted);
        Location location = session.board().at(target, accessWidth);
        StandIns.note(List.of(target), output());
        boolean met = Deadline.after(timeout, session.board().clock()).await(() -> {
            last = location.read();
            return ((last & mask) == wanted) == operator.equals("==");
        });
        String value = LocationView.hex(location, last);
        output().done(Json.object()
                .put("target", location.name())
                .put("met", met)
                .put("value", value));
        if (!met) {
            output().note("waited " + Numbers.time(timeout) + " for " + location.name() + " " + operator + " "
                    + Hex.of(wanted) + "; the last value was " + value);
        }
        return met ? ExitCode.OK : ExitCode.FAILED;
    }
}
