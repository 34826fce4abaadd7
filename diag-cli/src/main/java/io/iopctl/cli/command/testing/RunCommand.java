package io.iopctl.cli.command.testing;

import io.iopctl.cli.script.Plan;
import io.iopctl.cli.session.Session;
import io.iopctl.cli.station.FaultCoverage;
import io.iopctl.cli.station.Job;
import io.iopctl.cli.station.Station;
import io.iopctl.cli.station.StationOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "run",
        description = "Run a test script, and keep a record of each board.",
        footer = {
            "",
            "Exits with 1 for a bad board, and with 3 for a bad station or if no test ran.",
            "",
            "Examples:",
            "  iopctl -d emu run production.iop --html board.html",
            "  iopctl run burn-in.iop --all --yes --duration 12h --junit burn-in.xml",
            "  iopctl run production.iop --fault-coverage"
        })
final class RunCommand extends StationCommand {
    @Mixin
    private final ScriptArguments script = new ScriptArguments();

    @Option(
            names = "--only",
            paramLabel = "TEST",
            description = "Run just these tests; * matches any text. Repeatable.")
    private List<String> only = new ArrayList<>();

    @Mixin
    private final StationOptions station = new StationOptions();

    @Mixin
    private final FaultCoverage.Options coverage = new FaultCoverage.Options();

    RunCommand(Session session) {
        super(session);
    }

    @Override
    public Integer call() {
        Plan.Request request = script.request(only);
        Function<Session, Job> jobs = own -> ScriptJob.toRun(request, own);
        return coverage.isWanted()
                ? new FaultCoverage(session, coverage, station, jobs).run()
                : new Station(session, station, jobs).run(devices());
    }
}
