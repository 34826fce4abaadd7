package io.iopctl.cli.script;

import io.iopctl.cli.selftest.Diagnosis;
import io.iopctl.cli.selftest.Measurement;
import io.iopctl.cli.selftest.Outcome;
import io.iopctl.cli.selftest.Tally;
import io.iopctl.cli.selftest.TestResult;
import io.iopctl.cli.session.ReaderGoneException;
import io.iopctl.driver.AbortedAccessException;
import io.iopctl.driver.sdma.SdmaException;
import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.error.DeadlineException;
import io.iopctl.error.IopException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** What one test of a script has found so far. The first of its worst events gives the outcome and the message. */
final class Findings {
    private static final List<Outcome> RANK =
            List.of(Outcome.PASS, Outcome.SKIP, Outcome.ERROR, Outcome.ABORT, Outcome.FAIL);

    private final String name;
    private final List<Measurement> measurements = new ArrayList<>();
    private Outcome outcome = Outcome.PASS;
    private String message = "";
    private Optional<Diagnosis> diagnosis = Optional.empty();

    Findings(String name) {
        this.name = name;
    }

    Outcome outcome() {
        return outcome;
    }

    void measured(Measurement measurement, Place place) {
        if (measurements.size() == Limits.MEASUREMENTS) {
            throw new BadInputException("a test holds at most " + Limits.MEASUREMENTS + " measurements");
        }
        measurements.add(measurement);
        if (!measurement.isWithinLimits()) {
            note(Outcome.FAIL, place + ": " + measurement.describe());
        }
    }

    /** Takes in the results of the built-in tests. Returns whether the test can go on. */
    boolean absorb(Tally selfTests, Place place) {
        Outcome verdict = selfTests.verdict();
        for (TestResult result : selfTests.results()) {
            result.measurements()
                    .forEach(each -> measured(
                            new Measurement(
                                    result.name() + "." + each.name(),
                                    each.value(),
                                    each.unit(),
                                    each.min(),
                                    each.max()),
                            place));
            if (verdict != Outcome.PASS && result.outcome() == verdict) {
                note(verdict, place + ": " + result.name() + ": " + result.message());
                diagnosis = diagnosis.or(result::diagnosis);
            }
        }
        return verdict == Outcome.PASS;
    }

    /** Only {@code require} skips: anything else that the board cannot do was asked for, and was not done. */
    void endedBy(RuntimeException e, Place place) {
        String text = e instanceof IopException || e instanceof BoardFailure ? e.getMessage() : "internal error: " + e;
        if (e instanceof BoardFailure
                || e instanceof AbortedAccessException
                || e instanceof DeadlineException
                || e instanceof SdmaException) {
            note(Outcome.FAIL, place + ": " + text);
        } else if (e instanceof CancelledException || e instanceof ReaderGoneException) {
            note(Outcome.ABORT, place + ": interrupted");
        } else {
            note(e instanceof UnmetRequirement ? Outcome.SKIP : Outcome.ERROR, place + ": " + text);
        }
    }

    void remark(String text) {
        message = message.isEmpty() ? text : message + " (" + text + ")";
    }

    TestResult result() {
        String summary = measurements.size() > 3
                ? measurements.size() + " measurements"
                : measurements.stream().map(Measurement::describe).collect(Collectors.joining(", "));
        return new TestResult(
                name, outcome, message.isEmpty() ? summary : message, List.copyOf(measurements), diagnosis);
    }

    private void note(Outcome event, String text) {
        if (RANK.indexOf(event) > RANK.indexOf(outcome)) {
            outcome = event;
            message = text;
        }
    }
}
