package io.iopctl.driver.pmon;

import io.iopctl.driver.internal.Pmmr;
import io.iopctl.error.BadInputException;
import io.iopctl.error.RefusedException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.Internal;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The eight performance counters (p729 to p762). Reading a counter's status takes its lock, so looking is a write. */
public final class Pmon {
    public static final int COUNTERS = 8;

    /** No 32-bit count overflows in this time at the chip's fastest clock, so the overflow flag is not needed. */
    private static final Duration SAMPLING = Duration.ofMillis(500);

    private final Pmmr pmmr;

    /**
     * A result.
     *
     * @param elapsed from the counter's start to its last sample, by the host's clock
     */
    public record Count(int counter, long events, Duration elapsed) {}

    /** @hidden */
    @Internal
    public Pmon(Pmmr pmmr) {
        this.pmmr = pmmr;
    }

    /** Looks at a counter, and leaves its lock as it was. */
    public Counter.Status status(int number) {
        Counter counter = counter(number);
        Counter.Status status = counter.lock();
        if (!status.locked()) {
            counter.unlock();
        }
        return status;
    }

    /** Takes a counter, unless someone holds its lock or has it running. */
    public Optional<Counter> tryClaim(int number) {
        Counter counter = counter(number);
        Counter.Status status = counter.lock();
        if (status.isFree()) {
            return Optional.of(counter);
        }
        if (!status.locked()) {
            counter.unlock();
        }
        return Optional.empty();
    }

    /** Takes a counter. Force takes it from whoever has it. */
    public Counter claim(int number) {
        return tryClaim(number).orElseGet(() -> {
            if (!pmmr.gate().isForced()) {
                throw new RefusedException("PMON counter " + number + " is in use: firmware has it, or its status was"
                        + " read and the lock never freed. Pick another, or take it with --force");
            }
            return counter(number);
        });
    }

    /**
     * Counts events side by side over an interval.
     *
     * @param numbers the counter for each event; events beyond this list take any that is free
     */
    public List<Count> count(List<Event> events, List<Integer> numbers, Duration interval) {
        if (events.size() > COUNTERS
                || numbers.size() > events.size()
                || Set.copyOf(numbers).size() < numbers.size()) {
            throw new BadInputException("each event needs a counter of its own, and there are " + COUNTERS);
        }
        numbers.forEach(Pmon::checkNumber);
        try (Cleanup cleanup = new Cleanup()) {
            List<Tally> tallies = new ArrayList<>();
            for (int index = 0; index < events.size(); index++) {
                Counter counter = index < numbers.size() ? claim(numbers.get(index)) : claimAny();
                cleanup.add(counter::close);
                tallies.add(new Tally(counter, events.get(index)));
            }
            tallies.forEach(Tally::start);
            Deadline end = pmmr.deadline(interval);
            do {
                pmmr.deadline(Collections.min(List.of(SAMPLING, end.remaining())))
                        .sleep();
                tallies.forEach(Tally::sample);
            } while (!end.passed());
            return tallies.stream().map(Tally::result).toList();
        }
    }

    private Counter claimAny() {
        for (int number = 0; number < COUNTERS; number++) {
            Optional<Counter> counter = tryClaim(number);
            if (counter.isPresent()) {
                return counter.get();
            }
        }
        throw new RefusedException("no PMON counter is free; name one with --counter, and take it with --force");
    }

    private Counter counter(int number) {
        checkNumber(number);
        pmmr.gate().admitForReal("take the lock of a PMON counter");
        return new Counter(pmmr, number);
    }

    private static void checkNumber(int number) {
        Pmmr.checkIndex("PMON counter", number, COUNTERS);
    }

    private final class Tally {
        private final Counter counter;
        private final Event event;
        private long started;
        private long sampled;
        private long total;

        Tally(Counter counter, Event event) {
            this.counter = counter;
            this.event = event;
        }

        void start() {
            counter.start(event);
            started = pmmr.clock().nanos();
        }

        void sample() {
            total += counter.take();
            sampled = pmmr.clock().nanos();
        }

        Count result() {
            return new Count(counter.number(), total, Duration.ofNanos(sampled - started));
        }
    }
}
