package io.iopctl.cli.selftest;

import io.iopctl.driver.sgpio.Sgpio;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Cleanup;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** The SGPIO units. LEDs change only where the user says that outputs are wired back to inputs. */
final class SgpioChecks {
    private static final Duration STEP = Duration.ofMillis(125);
    private static final Duration SETTLING = Duration.ofMillis(50);

    private SgpioChecks() {}

    static List<Check> all() {
        return List.of(
                Check.writing(
                        "sgpio.patterns",
                        probe -> onEachUnit(probe, SgpioChecks::patterns, "both units keep new blink times")),
                Check.writing(
                        "sgpio.loopback",
                        probe -> onEachUnit(probe, SgpioChecks::loopback, "every drive's three bits come back")));
    }

    private static String onEachUnit(Probe probe, BiConsumer<Probe, Integer> test, String success) {
        for (int number = 0; number < Sgpio.UNITS; number++) {
            test.accept(probe, number);
        }
        return success
                + PeripheralChecks.standInRemark(
                        probe.board().map().unit("sgpio").facts());
    }

    private static void patterns(Probe probe, int number) {
        Sgpio unit = probe.board().sgpio(number);
        for (Sgpio.Pattern pattern : Sgpio.Pattern.values()) {
            Sgpio.Blink before = unit.blink(pattern);
            Sgpio.Blink other = new Sgpio.Blink(otherThan(before.low()), otherThan(before.high()));
            try (Cleanup cleanup = new Cleanup()) {
                cleanup.add(() -> unit.setBlink(pattern, before));
                unit.setBlink(pattern, other);
                if (!unit.blink(pattern).equals(other)) {
                    throw new CheckFailure("SGPIO unit " + number + " does not keep the times of pattern " + pattern);
                }
            }
        }
    }

    private static Duration otherThan(Duration time) {
        return time.equals(STEP.multipliedBy(6)) ? STEP.multipliedBy(11) : STEP.multipliedBy(6);
    }

    /** Each drive sends its own number and then the complement, so that swapped drives and stuck bits both show. */
    private static void loopback(Probe probe, int number) {
        if (!probe.options().peripherals.sgpioLoop && !probe.board().isEmulated()) {
            throw new UnavailableException(
                    "the outputs are not known to be wired to the inputs; say so with --sgpio-loop");
        }
        Sgpio unit = probe.board().sgpio(number);
        unit.requireKnown();
        List<Integer> upwards = IntStream.range(0, Sgpio.DRIVES).boxed().toList();
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(unit.restorer());
            unit.setMode(Sgpio.Mode.SERIAL);
            unit.setOrder(upwards);
            for (List<Integer> sent : List.of(
                    upwards, upwards.stream().sorted(Comparator.reverseOrder()).toList())) {
                upwards.forEach(drive -> unit.setLevels(drive, sent.get(drive)));
                if (!Deadline.after(SETTLING, probe.board().clock())
                        .await(() -> unit.inputs().equals(sent))) {
                    throw new CheckFailure("SGPIO unit " + number + " sent " + sent + " and received " + unit.inputs());
                }
            }
        }
    }
}
