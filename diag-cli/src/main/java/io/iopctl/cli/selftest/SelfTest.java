package io.iopctl.cli.selftest;

import io.iopctl.driver.AbortedAccessException;
import io.iopctl.driver.Board;
import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.error.IopException;
import io.iopctl.error.RefusedException;
import io.iopctl.error.UnavailableException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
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
        if (!options.full && (options.flash.block != null || options.peripherals.anyGiven())) {
            throw new BadInputException(
                    "the tests that use a flash block, pins, loops or I2C devices write to the board, so add --full");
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

    private SelfTest(SelfTestOptions options, List<Check> checks) {
        this.options = options;
        this.checks = checks;
    }

    public static List<String> names() {
        return ALL.stream().map(Check::name).toList();
    }

    /** Those of the chosen tests whose names are wanted. */
    public SelfTest only(Predicate<String> wanted) {
        return new SelfTest(
                options,
                checks.stream().filter(check -> wanted.test(check.name())).toList());
    }

    public boolean writes() {
        return checks.stream().anyMatch(Check::writes);
    }

    /** Throws if the safety rules would not let the tests run. */
    public void admit(Board board) {
        board.hostInterface();
        if (options.full) {
            board.gate().admitForReal("run the full self-test");
        }
    }

    /** Adds each result to the tally, which may stop the tests early. */
    public void run(Board board, Tally tally) {
        admit(board);
        Run run = new Run(board, tally);
        if (options.full) {
            run.all();
        } else {
            board.gate().whileReadOnly("a plain self-test only reads; add --full", () -> {
                run.all();
                return tally;
            });
        }
    }

    private static boolean matches(Check check, String choice) {
        String wanted = choice.toLowerCase(Locale.ROOT).replaceFirst("\\.\\*$", "");
        return check.name().equals(wanted) || check.name().startsWith(wanted + ".");
    }

    private final class Run {
        private final Board board;
        private final Tally tally;
        private final Takeover takeover;
        private final List<TestResult> results = new ArrayList<>();

        Run(Board board, Tally tally) {
            this.board = board;
            this.tally = tally;
            takeover = new Takeover(board);
        }

        void all() {
            try {
                for (Check check : checks) {
                    tally.whyStopped()
                            .ifPresentOrElse(reason -> tally.addNotRun(check.name(), reason), () -> report(run(check)));
                }
            } finally {
                handBack();
            }
        }

        private void handBack() {
            TestResult result = run(Check.writing("selftest.clean-up", probe -> {
                takeover.close();
                board.returnWindow();
                return "";
            }));
            if (result.outcome() != Outcome.PASS) {
                report(result);
            }
        }

        private void report(TestResult result) {
            results.add(result);
            tally.addIfPresent(result, board);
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
