package io.iopctl.cli.selftest;

import io.iopctl.driver.Board;
import io.iopctl.error.UnavailableException;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What a test works with: the board, what earlier tests found, and a place for its measurements. */
final class Probe {
    /** Long enough for an interrupt on a loaded host. */
    static final Duration PATIENCE = Duration.ofSeconds(2);

    private final Board board;
    private final Takeover takeover;
    private final SelfTestOptions options;
    private final List<TestResult> earlier;
    private final List<Measurement> measurements = new ArrayList<>();

    Probe(Board board, Takeover takeover, SelfTestOptions options, List<TestResult> earlier) {
        this.board = board;
        this.takeover = takeover;
        this.options = options;
        this.earlier = earlier;
    }

    Board board() {
        return board;
    }

    Takeover takeover() {
        return takeover;
    }

    SelfTestOptions options() {
        return options;
    }

    Deadline deadline() {
        return Deadline.after(PATIENCE, board.clock());
    }

    void measure(String name, long value, String unit) {
        measurements.add(new Measurement(name, value, unit));
    }

    List<Measurement> measurements() {
        return List.copyOf(measurements);
    }

    /** Skips if a test whose name starts like one of these has failed: one fault should get one diagnosis. */
    void dependsOn(String... prefixes) {
        for (TestResult result : earlier) {
            if (result.outcome() == Outcome.FAIL && Stream.of(prefixes).anyMatch(result.name()::startsWith)) {
                throw new UnavailableException("it would only repeat the failure of " + result.name());
            }
        }
    }
}
