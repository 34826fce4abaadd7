package io.iopctl.cli.command.testing;

import io.iopctl.cli.command.Dispatcher;
import io.iopctl.cli.report.RunRecord;
import io.iopctl.cli.script.Plan;
import io.iopctl.cli.script.SelfTests;
import io.iopctl.cli.selftest.SelfTest;
import io.iopctl.cli.selftest.Tally;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.GlobalOptions;
import io.iopctl.cli.session.Session;
import io.iopctl.cli.station.Job;
import io.iopctl.driver.Board;
import io.iopctl.error.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A script as a station's job. It also gives the script its {@code selftest} lines. */
final class ScriptJob implements Job, SelfTests {
    private final Session session;
    private final Plan.Request request;
    private final Plan plan;
    private boolean confirmed;

    ScriptJob(Plan.Request request, Session session) {
        this.session = session;
        this.request = request;
        plan = new Plan(request, session, new Dispatcher(session), this);
    }

    /** A job that is about to run, and so needs all its parameters. */
    static ScriptJob toRun(Plan.Request request, Session session) {
        ScriptJob job = new ScriptJob(request, session);
        List<String> missing = job.plan.missingParameters();
        if (!missing.isEmpty()) {
            throw new BadInputException(job.name() + " needs "
                    + missing.stream().map(name -> "--param " + name + "=VALUE").collect(Collectors.joining(" ")));
        }
        return job;
    }

    Plan plan() {
        return plan;
    }

    @Override
    public String name() {
        return String.valueOf(request.file().getFileName());
    }

    @Override
    public Board open() {
        return session.board();
    }

    @Override
    public void round(Tally tally) {
        plan.run(tally);
    }

    @Override
    public Optional<String> serial() {
        return SerialNumber.read(session);
    }

    @Override
    public List<RunRecord.Input> scripts() {
        return request.sources().all().stream()
                .map(source -> new RunRecord.Input(source.path().toString(), source.sha256()))
                .toList();
    }

    @Override
    public Map<String, String> parameters() {
        return request.parameters();
    }

    @Override
    public void check(List<String> words) {
        parse(words, new GlobalOptions());
    }

    /** The question before a full self-test is asked once, not in each round. */
    @Override
    public void run(List<String> words, Predicate<String> wanted, Tally tally) {
        GlobalOptions options = new GlobalOptions();
        SelfTest selfTest = parse(words, options).only(wanted);
        session.runLine(options, Optional.empty(), () -> {
            if (selfTest.writes() && !confirmed) {
                SelftestCommand.confirm(session, session.board());
                confirmed = true;
            }
            selfTest.run(session.board(), tally);
            return ExitCode.OK;
        });
    }

    private SelfTest parse(List<String> words, GlobalOptions options) {
        return ((SelftestCommand) new Dispatcher(session).command(words, options)).forScript();
    }
}
