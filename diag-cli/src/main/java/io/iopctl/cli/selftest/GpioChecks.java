package io.iopctl.cli.selftest;

import io.iopctl.driver.gpio.Gpio;
import io.iopctl.error.BadInputException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Cleanup;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** The pins. Driving an unknown one can harm a board, so only those that the user names are driven, one at a time. */
final class GpioChecks {
    private static final Duration SETTLING = Duration.ofMillis(10);
    private static final int HALF = Gpio.PINS / 2;

    /** Two pins that are joined on the board or by a test plug. */
    record Wire(int out, int in) {
        Wire {
            if (Gpio.pin(out) == Gpio.pin(in)) {
                throw new BadInputException("a loop joins two different pins");
            }
        }
    }

    private GpioChecks() {}

    static List<Check> all() {
        return List.of(
                Check.writing("gpio.drive", GpioChecks::drive), Check.writing("gpio.loopback", GpioChecks::loopback));
    }

    private static String drive(Probe probe) {
        int named = probe.options().peripherals.gpioPins;
        if (named == 0 && !probe.board().isEmulated()) {
            throw new UnavailableException("no pin is known to be safe to drive; name some with --gpio-pins");
        }
        int pins = named != 0 ? named : (1 << Gpio.PINS) - 1;
        withInputs(probe, pins, () -> Gpio.numbers(pins).forEach(pin -> toggle(probe, pin, pin)));
        probe.measure("pins", Integer.bitCount(pins), "");
        return "each of " + Integer.bitCount(pins) + " pins reads back the level that it drives";
    }

    private static String loopback(Probe probe) {
        probe.dependsOn("gpio.drive");
        List<Wire> named = probe.options().peripherals.gpioLoops;
        if (named.isEmpty() && !probe.board().isEmulated()) {
            throw new UnavailableException("no pins are known to be wired together; name some with --gpio-loop");
        }
        List<Wire> wires = !named.isEmpty()
                ? named
                : IntStream.range(0, HALF)
                        .mapToObj(pin -> new Wire(pin, pin + HALF))
                        .toList();
        int pins = wires.stream()
                .mapToInt(wire -> Gpio.pin(wire.out) | Gpio.pin(wire.in))
                .reduce(0, (a, b) -> a | b);
        withInputs(probe, pins, () -> wires.forEach(wire -> toggle(probe, wire.out, wire.in)));
        probe.measure("wires", wires.size(), "");
        return "each of " + wires.size() + " wires carries both levels";
    }

    /** All the pins are released first, so that no two drive one wire. */
    private static void withInputs(Probe probe, int pins, Runnable test) {
        Gpio gpio = probe.board().gpio();
        Gpio.State before = gpio.state();
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(() -> gpio.restore(pins, before));
            gpio.makeInputs(pins);
            test.run();
        }
    }

    private static void toggle(Probe probe, int out, int in) {
        Gpio gpio = probe.board().gpio();
        for (boolean high : List.of(false, true)) {
            gpio.drive(Gpio.pin(out), high ? Gpio.pin(out) : 0);
            if (!Deadline.after(SETTLING, probe.board().clock())
                    .await(() -> ((gpio.levels() & Gpio.pin(in)) != 0) == high)) {
                throw new CheckFailure(
                        "pin " + in + " reads " + (high ? 0 : 1) + " while " + (in == out ? "it" : "pin " + out)
                                + " drives " + (high ? 1 : 0),
                        Diagnosis.of("gpio-stuck").with("pin", in));
            }
        }
        gpio.makeInputs(Gpio.pin(out));
    }
}
