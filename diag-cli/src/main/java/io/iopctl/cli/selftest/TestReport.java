package io.iopctl.cli.selftest;

import java.util.List;
import java.util.stream.Stream;

/**
 * A whole run. The console, the JSON and the exit code all come from this.
 *
 * @param boardGone whether the board stopped answering, after which no result can be trusted
 */
public record TestReport(String device, boolean emulated, boolean boardGone, List<TestResult> tests) {
    /** A run in which nothing passed or failed is a skip, never a pass. */
    public Outcome verdict() {
        if (boardGone) {
            return Outcome.ERROR;
        }
        return Stream.of(Outcome.ABORT, Outcome.FAIL, Outcome.ERROR, Outcome.PASS)
                .filter(outcome -> count(outcome) > 0)
                .findFirst()
                .orElse(Outcome.SKIP);
    }

    public long count(Outcome outcome) {
        return tests.stream().filter(test -> test.outcome() == outcome).count();
    }
}
