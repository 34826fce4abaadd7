package io.iopctl.cli.script;

import io.iopctl.cli.selftest.Measurement;
import io.iopctl.cli.selftest.Outcome;
import io.iopctl.cli.selftest.SelfTest;
import io.iopctl.cli.selftest.Tally;
import io.iopctl.cli.session.CommandRunner;
import io.iopctl.cli.session.Session;
import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.text.Suggestions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A script that has been parsed for one board, and gives a result for each of its tests. */
public final class Plan {
    static final String TEARDOWN = "teardown";

    private final Session session;
    private final SelfTests selfTests;
    private final String name;
    private final Script script;
    private final Machine machine;
    private final Selection selection;
    private @Nullable Round round;

    /**
     * What to run.
     *
     * @param only the tests to choose, or none for all
     */
    public record Request(Path file, Sources sources, Map<String, String> parameters, List<String> only) {}

    /** Parses the script and resolves its names, without a device. */
    public Plan(Request request, Session session, CommandRunner commands, SelfTests selfTests) {
        this.session = session;
        this.selfTests = selfTests;
        name = String.valueOf(request.file().getFileName());
        CommandRunner planned = new PlanCommands(session, commands, selfTests, words -> round().selfTest(words));
        // A bad overlay or device is reported as itself, not as a fault of the first line that needs it.
        session.map();
        script = new Parser(new Names(session, planned), request.sources(), request.parameters()).file(request.file());
        machine =
                new Machine(session, planned, new PlainDisplay(session), measurement -> round().measured(measurement));
        for (String given : request.parameters().keySet()) {
            if (!script.parameters().contains(Names.key(given))) {
                throw new BadInputException(
                        name + " has no param '" + given + "'" + Suggestions.hint(given, script.parameters()));
            }
        }
        List<String> choices = new ArrayList<>(tests());
        if (has(Script.Role.SELF_TEST)) {
            choices.addAll(SelfTest.names());
        }
        selection = new Selection(request.only(), choices);
    }

    /** The names of the test blocks, or of the one implicit test. */
    public List<String> tests() {
        return isImplicit()
                ? List.of(name)
                : script.items().stream()
                        .flatMap(
                                item -> item instanceof Script.TestBlock test ? Stream.of(test.name()) : Stream.empty())
                        .toList();
    }

    public List<String> parameters() {
        return script.parameters();
    }

    /** The parameters that have no default and were not given. */
    public List<String> missingParameters() {
        return script.missing();
    }

    /** Runs the script once from the top, and then its teardown, whatever has happened. */
    public void run(Tally tally) {
        round = new Round(tally);
        round.run();
    }

    private Round round() {
        return Objects.requireNonNull(round);
    }

    private boolean has(Script.Role role) {
        return script.items().stream().anyMatch(item -> item instanceof Script.Line line && line.role() == role);
    }

    private boolean isImplicit() {
        return has(Script.Role.ACTION)
                && !has(Script.Role.SELF_TEST)
                && script.items().stream().noneMatch(Script.TestBlock.class::isInstance);
    }

    private final class Round {
        private final Tally tally;
        /** The lines outside any test are one test together, named after the script. */
        private final Findings outside = new Findings(name);

        private Findings current = outside;
        private boolean listsSelfTests;
        private Optional<String> blocked = Optional.empty();
        private boolean outsideIsEntered;

        Round(Tally tally) {
            this.tally = tally;
        }

        void run() {
            try {
                boolean checked = false;
                for (Script.Item item : script.items()) {
                    if (item instanceof Script.TestBlock test) {
                        test(test);
                    } else if (item instanceof Script.Line line && whyNot().isEmpty()) {
                        long before = machine.checks();
                        line(line);
                        checked |= machine.checks() > before;
                    }
                }
                // Checks outside the tests must not make a pass of a run whose tests were all skipped.
                if (!outsideIsEntered
                        && (isImplicit()
                                || outside.outcome() != Outcome.PASS
                                || (checked && tally.verdict() != Outcome.SKIP))) {
                    enter(outside);
                }
            } finally {
                tearDown();
            }
        }

        void measured(Measurement measurement) {
            current.measured(measurement, machine.place());
        }

        void selfTest(List<String> words) {
            if (listsSelfTests) {
                selfTests.run(words, selection, tally);
                return;
            }
            Tally part = tally.part();
            selfTests.run(words, any -> true, part);
            if (part.verdict() == Outcome.ABORT) {
                throw new CancelledException();
            }
            machine.countCheck();
            if (!current.absorb(part, machine.place())) {
                // This ends the test, and ranks no higher than what was just absorbed.
                throw new UnmetRequirement("no self-test ran");
            }
        }

        private Optional<String> whyNot() {
            return tally.whyStopped().or(() -> blocked);
        }

        private void line(Script.Line line) {
            listsSelfTests = line.role() == Script.Role.SELF_TEST;
            machine.moveTo(line.place());
            boolean finished = attempt(outside, line.step());
            listsSelfTests = false;
            if (!finished) {
                blocked = Optional.of("the script ended at " + machine.place());
                outsideIsEntered = true;
                enter(outside);
            }
        }

        private void test(Script.TestBlock test) {
            if (!selection.test(test.name())) {
                return;
            }
            if (whyNot().isPresent()) {
                tally.addNotRun(test.name(), whyNot().get());
                return;
            }
            Findings findings = new Findings(test.name());
            attempt(findings, test::run);
            String firstFailure = findings.result().message();
            int attempts = 1;
            for (;
                    attempts <= test.retries()
                            && findings.outcome() == Outcome.FAIL
                            && tally.whyStopped().isEmpty();
                    attempts++) {
                findings = new Findings(test.name());
                attempt(findings, test::run);
            }
            if (attempts > 1) {
                findings.remark(
                        "attempt " + attempts + (findings.outcome() == Outcome.PASS ? ", after " + firstFailure : ""));
            }
            enter(findings);
        }

        private void tearDown() {
            if (Thread.interrupted()) {
                tally.interrupt();
            }
            Findings findings = new Findings(TEARDOWN);
            script.teardowns().forEach(block -> attempt(findings, block));
            if (findings.result().isBad()
                    || findings.outcome() == Outcome.ABORT
                    || (!findings.result().measurements().isEmpty() && tally.verdict() != Outcome.SKIP)) {
                enter(findings);
            }
        }

        /** Returns whether the step ran to its end. */
        private boolean attempt(Findings findings, Step step) {
            current = findings;
            try (Cleanup cleanup = new Cleanup()) {
                cleanup.add(session::rest);
                step.run(machine);
                CancelledException.throwIfInterrupted();
                return true;
            } catch (RuntimeException e) {
                findings.endedBy(e, machine.place());
                if (e instanceof CancelledException) {
                    tally.interrupt();
                }
                return false;
            }
        }

        private void enter(Findings findings) {
            session.openBoard()
                    .ifPresentOrElse(
                            board -> tally.addIfPresent(findings.result(), board), () -> tally.add(findings.result()));
        }
    }
}
