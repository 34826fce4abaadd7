package io.iopctl.cli.selftest;

import io.iopctl.driver.Board;
import io.iopctl.driver.access.AbortedAccessException;
import io.iopctl.driver.access.WriteGate;
import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.error.DeviceException;
import io.iopctl.error.IopException;
import io.iopctl.error.RefusedException;
import io.iopctl.error.UnavailableException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Picks the built-in tests and runs them. */
public final class SelfTest {
    /** Firmware is talked to before it is pushed aside, and each unit is tested before anything that relies on it. */
    private static final List<Check> ALL = Stream.of(
                    PciChecks.first(),
                    AtuChecks.all(),
                    FirmwareChecks.all(),
                    MuChecks.all(),
                    SramChecks.all(),
                    QueueChecks.all(),
                    IrqChecks.all(),
                    SdmaChecks.all(),
                    PeripheralChecks.all(),
                    FlashChecks.all(),
                    PciChecks.last())
            .flatMap(List::stream)
            .toList();

    private final SelfTestOptions options;
    private final List<Check> checks;

    /** Checks the choice, before any device is opened. */
    public SelfTest(SelfTestOptions options) {
        this.options = options;
        if (options.marchBytes < Integer.BYTES) {
            throw new BadInputException("--march-size must be at least one word, 4 bytes");
        }
        List<String> only = options.only;
        List<Check> offered =
                ALL.stream().filter(check -> options.full || !check.writes()).toList();
        for (String choice : only) {
            if (offered.stream().noneMatch(check -> matches(check, choice))) {
                throw new BadInputException(
                        ALL.stream().anyMatch(check -> matches(check, choice))
                                ? "the test '" + choice + "' writes to the board, so it needs --full"
                                : "there is no test '" + choice + "'; the tests are "
                                        + ALL.stream().map(Check::name).collect(Collectors.joining(", ")));
            }
        }
        checks = offered.stream()
                .filter(check -> only.isEmpty() || only.stream().anyMatch(choice -> matches(check, choice)))
                .toList();
    }

    /** Runs the tests, and tells the listener of each result as it comes. */
    public TestReport run(Board board, Consumer<TestResult> listener) {
        board.hostInterface();
        WriteGate gate = board.function().gate();
        if (!options.full) {
            return gate.whileReadOnly("a plain self-test only reads; add --full", () -> new Run(board, listener).all());
        }
        gate.admitForReal("run the full self-test");
        return new Run(board, listener).all();
    }

    private static boolean matches(Check check, String choice) {
        String wanted = choice.toLowerCase(Locale.ROOT).replaceFirst("\\.\\*$", "");
        return check.name().equals(wanted) || check.name().startsWith(wanted + ".");
    }

    private final class Run {
        private final Board board;
        private final Consumer<TestResult> listener;
        private final Takeover takeover;
        private final List<TestResult> results = new ArrayList<>();
        private boolean gone;
        private boolean cancelled;

        Run(Board board, Consumer<TestResult> listener) {
            this.board = board;
            this.listener = listener;
            takeover = new Takeover(board);
        }

        TestReport all() {
            try {
                checks.forEach(check -> report(gone || cancelled ? notRun(check) : run(check)));
            } finally {
                handBack();
            }
            return new TestReport(board.name(), board.isEmulated(), gone, List.copyOf(results));
        }

        private void handBack() {
            TestResult result = run(Check.writing("selftest.clean-up", probe -> {
                takeover.close();
                board.returnWindow();
                return "";
            }));
            boolean alreadyKnown = gone && results.stream().anyMatch(test -> test.outcome() == Outcome.ERROR);
            if (result.outcome() != Outcome.PASS && !alreadyKnown) {
                report(result);
            }
        }

        private void report(TestResult result) {
            results.add(result);
            listener.accept(result);
        }

        private TestResult notRun(Check check) {
            String reason = gone ? "not run: the board has gone" : "not run: interrupted";
            return new TestResult(check.name(), Outcome.SKIP, reason, List.of(), Optional.empty());
        }

        private TestResult run(Check check) {
            Probe probe = new Probe(board, takeover, options, results);
            Outcome outcome = Outcome.PASS;
            Optional<Diagnosis> diagnosis = Optional.empty();
            String message;
            try {
                message = check.body().apply(probe);
                CancelledException.throwIfInterrupted();
            } catch (CheckFailure e) {
                outcome = Outcome.FAIL;
                message = String.valueOf(e.getMessage());
                diagnosis = e.diagnosis();
            } catch (IopException e) {
                outcome = outcomeOf(e);
                message = String.valueOf(e.getMessage());
            }
            cancelled |= outcome == Outcome.ABORT;
            try {
                board.function().liveness().checkPresent();
            } catch (DeviceException e) {
                gone = true;
                return new TestResult(
                        check.name(), Outcome.ERROR, String.valueOf(e.getMessage()), List.of(), Optional.empty());
            }
            return new TestResult(check.name(), outcome, message, probe.measurements(), diagnosis);
        }

        private Outcome outcomeOf(IopException e) {
            if (e instanceof CancelledException) {
                return Outcome.ABORT;
            }
            if (e instanceof AbortedAccessException) {
                return Outcome.FAIL;
            }
            return e instanceof UnavailableException || e instanceof RefusedException ? Outcome.SKIP : Outcome.ERROR;
        }
    }
}
