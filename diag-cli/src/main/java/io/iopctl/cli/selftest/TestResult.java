package io.iopctl.cli.selftest;

import java.util.List;
import java.util.Optional;

/** What one test found. */
public record TestResult(
        String name, Outcome outcome, String message, List<Measurement> measurements, Optional<Diagnosis> diagnosis) {}
