package io.iopctl.cli.selftest;

import io.iopctl.driver.pmon.Counter;
import io.iopctl.driver.pmon.Event;
import io.iopctl.driver.pmon.Pmon;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.text.Numbers;
import io.iopctl.regmap.RegisterMap;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The performance counters. One that somebody else holds is left alone. */
final class PmonChecks {
    private static final Duration INTERVAL = Duration.ofMillis(1);

    private PmonChecks() {}

    static List<Check> all() {
        return List.of(
                Check.writing("pmon.counters", PmonChecks::counters), Check.writing("pmon.clock", PmonChecks::clock));
    }

    private static String counters(Probe probe) {
        int tested = 0;
        List<Integer> faulty = new ArrayList<>();
        for (int number = 0; number < Pmon.COUNTERS; number++) {
            Optional<Counter> free = probe.board().pmon().tryClaim(number);
            if (free.isPresent()) {
                tested++;
                if (!holdsValues(free.get())) {
                    faulty.add(number);
                }
            }
        }
        if (faulty.size() == tested) {
            throw new UnavailableException(
                    tested == 0
                            ? "every counter is in use"
                            : "no counter responds; the unit may have to be enabled in PMONEN (p746), whose"
                                    + " fields are not known");
        }
        if (!faulty.isEmpty()) {
            throw new CheckFailure("these counters do not keep a preloaded value: " + faulty);
        }
        probe.measure("counters", tested, "");
        return tested + " counters keep a preloaded value";
    }

    private static boolean holdsValues(Counter counter) {
        try (counter) {
            return IntStream.of(Patterns.CHECKERED, ~Patterns.CHECKERED)
                    .allMatch(value -> counter.roundTrip(value) == value);
        }
    }

    private static String clock(Probe probe) {
        probe.dependsOn("pmon.counters");
        RegisterMap map = probe.board().map();
        Pmon.Count count = probe.board()
                .pmon()
                .count(List.of(Event.parse("clock", 0, false, map)), List.of(), INTERVAL)
                .get(0);
        if (count.events() == 0) {
            throw new CheckFailure("counter " + count.counter() + " counted no clock in " + Numbers.time(INTERVAL));
        }
        probe.measure("clocks", count.events(), "");
        return "counter " + count.counter() + " counts the clock"
                + PeripheralChecks.standInRemark(
                        Event.constant("clock", map).stream().toList());
    }
}
