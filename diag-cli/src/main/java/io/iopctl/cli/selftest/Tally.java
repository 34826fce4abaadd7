package io.iopctl.cli.selftest;

import io.iopctl.driver.Board;
import io.iopctl.error.DeviceException;
import io.iopctl.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A run's results as they come, from which its verdict follows. A test that runs again is folded into its entry, so a
 * burn-in needs no more memory than one round.
 */
public final class Tally {
    /** Of a test that ran many times, the first result with the highest rank is kept. */
    private static final List<Outcome> RANK =
            List.of(Outcome.SKIP, Outcome.PASS, Outcome.ABORT, Outcome.ERROR, Outcome.FAIL);

    private final Rules rules;
    private final Clock clock;
    private final BiConsumer<TestResult, Boolean> listener;
    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private Optional<String> stopped = Optional.empty();
    private boolean gone;
    private boolean interrupted;
    private long round = 1;
    private long lastNanos;

    /**
     * How a run is judged.
     *
     * @param strict whether a skip is a failure
     * @param stopsRun the results after which no other test is run
     */
    public record Rules(boolean strict, Predicate<TestResult> stopsRun) {}

    /** The lowest and the highest that a measurement has been. */
    public record Range(long lowest, long highest) {
        Range with(long value) {
            return new Range(
                    Long.compareUnsigned(value, lowest) < 0 ? value : lowest,
                    Long.compareUnsigned(value, highest) > 0 ? value : highest);
        }
    }

    /**
     * All runs of one test.
     *
     * @param result its first worst run, or else its latest
     * @param round the round of that run
     * @param failures the runs that failed or had an error
     * @param ranges one for each of the result's measurements
     */
    public record Entry(TestResult result, long round, long runs, long failures, Duration time, List<Range> ranges) {}

    /** The listener also learns whether a result is news: a test's first, or worse than its earlier ones. */
    public Tally(Rules rules, Clock clock, BiConsumer<TestResult, Boolean> listener) {
        this.rules = rules;
        this.clock = clock;
        this.listener = listener;
        lastNanos = clock.nanos();
    }

    /** A tally by the same rules for a part of one test. */
    public Tally part() {
        return new Tally(rules, clock, (result, news) -> {});
    }

    public void add(TestResult found) {
        TestResult result = rules.strict() && found.outcome() == Outcome.SKIP
                ? TestResult.of(found.name(), Outcome.FAIL, "skipped, which --strict forbids: " + found.message())
                : found;
        if (result.outcome() == Outcome.ABORT) {
            interrupt();
        } else if (stopped.isEmpty() && rules.stopsRun().test(result)) {
            stopped = Optional.of("stopped after " + result.name());
        }
        enter(result);
    }

    /** Lists a test that was not reached. One that ran in an earlier round keeps its entry as it is. */
    public void addNotRun(String name, String reason) {
        if (!entries.containsKey(name)) {
            enter(TestResult.of(name, Outcome.SKIP, "not run: " + reason));
        }
    }

    /** Adds a result, unless the board has stopped answering: then what the test saw means nothing. */
    public void addIfPresent(TestResult result, Board board) {
        try {
            board.checkPresent();
        } catch (DeviceException e) {
            if (!gone) {
                gone = true;
                stopped = Optional.of("the board has gone");
                enter(TestResult.of(result.name(), Outcome.ERROR, String.valueOf(e.getMessage())));
            }
            return;
        }
        add(result);
    }

    public void interrupt() {
        interrupted = true;
        stopped = Optional.of("interrupted");
    }

    /** Why no more tests should run, if that is so. */
    public Optional<String> whyStopped() {
        return stopped;
    }

    public boolean isBoardGone() {
        return gone;
    }

    public void nextRound() {
        round++;
    }

    public long round() {
        return round;
    }

    public List<Entry> entries() {
        return List.copyOf(entries.values());
    }

    public List<TestResult> results() {
        return entries.values().stream().map(Entry::result).toList();
    }

    /** A run in which nothing passed or failed is a skip, never a pass. */
    public Outcome verdict() {
        if (gone) {
            return Outcome.ERROR;
        }
        if (interrupted) {
            return Outcome.ABORT;
        }
        return Stream.of(Outcome.FAIL, Outcome.ERROR, Outcome.PASS)
                .filter(outcome -> results().stream().anyMatch(result -> result.outcome() == outcome))
                .findFirst()
                .orElse(Outcome.SKIP);
    }

    private void enter(TestResult result) {
        long now = clock.nanos();
        Entry before = entries.getOrDefault(result.name(), new Entry(result, round, 0, 0, Duration.ZERO, List.of()));
        int change =
                RANK.indexOf(result.outcome()) - RANK.indexOf(before.result().outcome());
        boolean replaces = change > 0 || (change == 0 && result.outcome() == Outcome.PASS);
        entries.put(
                result.name(),
                new Entry(
                        replaces ? result : before.result(),
                        replaces ? round : before.round(),
                        before.runs() + 1,
                        before.failures() + (result.isBad() ? 1 : 0),
                        before.time().plusNanos(now - lastNanos),
                        ranges(replaces ? result : before.result(), before, result)));
        listener.accept(result, before.runs() == 0 || change > 0);
        lastNanos = clock.nanos();
    }

    /** Measurements of two runs are the same one if they have the same position and name. */
    private static List<Range> ranges(TestResult kept, Entry before, TestResult latest) {
        List<Range> ranges = new ArrayList<>();
        for (int i = 0; i < kept.measurements().size(); i++) {
            Measurement measurement = kept.measurements().get(i);
            Range range = i < before.ranges().size() && has(before.result(), i, measurement.name())
                    ? before.ranges().get(i)
                    : new Range(measurement.value(), measurement.value());
            ranges.add(
                    has(latest, i, measurement.name())
                            ? range.with(latest.measurements().get(i).value())
                            : range);
        }
        return ranges;
    }

    private static boolean has(TestResult result, int position, String name) {
        return position < result.measurements().size()
                && result.measurements().get(position).name().equals(name);
    }
}
