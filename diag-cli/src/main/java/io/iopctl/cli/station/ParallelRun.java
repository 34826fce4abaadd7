package io.iopctl.cli.station;

import io.iopctl.cli.output.Output;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.report.JsonRecord;
import io.iopctl.cli.report.RunRecord;
import io.iopctl.cli.selftest.Outcome;
import io.iopctl.cli.selftest.TestResult;
import io.iopctl.cli.session.DeviceSpec;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Failures;
import io.iopctl.cli.session.Host;
import io.iopctl.cli.session.Session;
import io.iopctl.error.BadInputException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Many boards, each with a thread, a session and record files of its own, so that none waits for another. */
final class ParallelRun {
    private static final String ERASE_LINE = "\r\033[K";

    private final Session session;
    private final Output output;
    private final ResultLines lines;
    private final List<Slot> slots = new ArrayList<>();
    private long results;

    /** Prepares every board's job, so that a mistake stops the run before any board is touched. */
    ParallelRun(Session session, StationOptions options, Function<Session, Job> jobs, List<String> devices) {
        if (options.serial != null && devices.size() > 1) {
            throw new BadInputException("--serial names one board, but there are " + devices.size());
        }
        this.session = session;
        output = session.output();
        lines = new ResultLines(output);
        for (String device : devices) {
            slots.add(new Slot(device, slots.size() + 1, options, jobs));
        }
    }

    /** Returns the worst verdict. */
    Outcome run() {
        // A REPL may hold one of the boards.
        session.closeBoard();
        slots.forEach(slot -> slot.thread.start());
        slots.forEach(this::await);
        showStatus("");
        List<Outcome> verdicts = slots.stream().map(Slot::verdict).toList();
        Outcome worst = Stream.of(Outcome.ABORT, Outcome.FAIL, Outcome.ERROR, Outcome.SKIP)
                .filter(verdicts::contains)
                .findFirst()
                .orElse(Outcome.PASS);
        output.report(
                () -> slots.stream()
                        .flatMap(slot -> slot.record.stream())
                        .map(JsonRecord::of)
                        .toList(),
                () -> {
                    Table table = new Table().row("");
                    slots.forEach(slot -> table.row(slot.label, slot.summary()));
                    return table.row("")
                            .row(lines.painted(worst) + ": " + status())
                            .lines();
                });
        return worst;
    }

    private void await(Slot slot) {
        while (slot.thread.isAlive()) {
            try {
                slot.thread.join();
            } catch (InterruptedException e) {
                slots.forEach(each -> each.thread.interrupt());
            }
        }
    }

    private synchronized void print(Runnable printing) {
        showStatus("");
        printing.run();
        showStatus(status() + ", " + results + " results so far");
    }

    private synchronized String status() {
        long passed = slots.stream()
                .filter(slot -> slot.done && slot.verdict() == Outcome.PASS)
                .count();
        long running = slots.stream().filter(slot -> !slot.done).count();
        return passed + " of " + slots.size() + " boards passed" + (running == 0 ? "" : ", " + running + " running");
    }

    /** The live summary, on a terminal's last line. */
    private void showStatus(String text) {
        if (session.host().terminal()) {
            session.host().err().print(ERASE_LINE + text);
            session.host().err().flush();
        }
    }

    private final class Slot {
        private final String label;
        private final Session own;
        private final BoardRun run;
        private final Thread thread;
        private Optional<RunRecord> record = Optional.empty();
        private boolean done;

        Slot(String device, int number, StationOptions options, Function<Session, Job> jobs) {
            label = DeviceSpec.parse(device) instanceof DeviceSpec.Live live
                    ? live.address().toString()
                    : "board" + number;
            Host host = session.host();
            PrintWriter err = LineWriter.to(line -> print(() -> host.err().println("[" + label + "] " + line)));
            // With no terminal of its own, a board cannot interleave its questions and progress bars with another's.
            Host shared = new Host(
                    host.in(),
                    OutputStream.nullOutputStream(),
                    err,
                    host.environment(),
                    false,
                    host.sysfs(),
                    host.clock());
            own = session.forDevice(device, shared, LineWriter.to(this::say));
            run = new BoardRun(own, jobs.apply(own), options, device, label.replace(':', '-'));
            thread = new Thread(this::work, label);
        }

        private void work() {
            Failures.reporting(own.host().err(), session.options()::verbose, () -> {
                try (own) {
                    record = Optional.of(run.run(this::news));
                }
                return ExitCode.OK;
            });
            print(() -> done = true);
            say(summary() + "; " + status());
        }

        private void news(TestResult result, long round) {
            print(() -> results++);
            if (result.isBad()) {
                say(lines.of(result, round));
            }
        }

        private void say(String line) {
            print(() -> Station.progress(output, "[" + label + "] " + line));
        }

        private Outcome verdict() {
            return record.map(RunRecord::verdict).orElse(Outcome.ERROR);
        }

        private String summary() {
            return record.map(lines::of).orElse(lines.painted(Outcome.ERROR) + ": the run broke off");
        }
    }
}
