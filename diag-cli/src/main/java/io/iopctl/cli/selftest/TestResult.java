package io.iopctl.cli.selftest;

import java.util.List;
import java.util.Optional;

/** What one test found. */
public record TestResult(
        String name, Outcome outcome, String message, List<Measurement> measurements, Optional<Diagnosis> diagnosis) {
    public static TestResult of(String name, Outcome outcome, String message) {
        return new TestResult(name, outcome, message, List.of(), Optional.empty());
    }

    public boolean isBad() {
        return outcome == Outcome.FAIL || outcome == Outcome.ERROR;
    }
}
