package io.iopctl.cli.selftest;

import java.util.List;
import java.util.stream.Stream;

/**
 * The results of a self-test.
 *
 * @param boardGone whether the board stopped answering, after which no result can be trusted
 */
public record TestReport(String device, boolean emulated, boolean boardGone, List<TestResult> tests) {
    public Outcome verdict() {
        return verdict(boardGone, tests);
    }

    /** A run in which nothing passed or failed is a skip, never a pass. */
    static Outcome verdict(boolean boardGone, List<TestResult> tests) {
        if (boardGone) {
            return Outcome.ERROR;
        }
        return Stream.of(Outcome.ABORT, Outcome.FAIL, Outcome.ERROR, Outcome.PASS)
                .filter(outcome -> tests.stream().anyMatch(test -> test.outcome() == outcome))
                .findFirst()
                .orElse(Outcome.SKIP);
    }

    public long count(Outcome outcome) {
        return tests.stream().filter(test -> test.outcome() == outcome).count();
    }
}
