package io.iopctl.cli.command.peripheral;

import io.iopctl.cli.command.Polling;
import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.gpio.Gpio;
import io.iopctl.error.BadInputException;
import io.iopctl.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "gpio", description = "Read and drive the 16 general-purpose pins.")
final class GpioCommand extends Subcommand implements Runnable {
    enum Direction {
        IN,
        OUT
    }

    private int lastLevels;

    GpioCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        status();
    }

    @Command(
            name = "status",
            aliases = "show",
            description = "Show each pin's direction and level. This is the default.")
    void status() {
        Gpio.State state = session.board().gpio().state();
        Table table = new Table().row("PIN", "DIRECTION", "LEVEL", "LATCH");
        List<Json> pins = new ArrayList<>();
        for (int pin = 0; pin < Gpio.PINS; pin++) {
            String direction = label(level(state.outputs(), pin) == 1 ? Direction.OUT : Direction.IN);
            table.row(pin, direction, level(state.levels(), pin), level(state.latched(), pin));
            pins.add(
                    pinJson(state.levels(), pin).put("direction", direction).put("latch", level(state.latched(), pin)));
        }
        output().report(() -> Json.object().put("pins", pins), table::lines);
    }

    @Command(name = "get", description = "Print a pin's level.")
    void get(@Parameters(paramLabel = "PIN", description = "0 to 15.") int pin) {
        Gpio.pin(pin);
        int levels = session.board().gpio().levels();
        output().report(pinJson(levels, pin), Integer.toString(level(levels, pin)));
    }

    @Command(name = "set", description = "Make pins outputs at a level, without a glitch.")
    void set(
            @Parameters(index = "0", paramLabel = "PINS", description = "Such as 3 or 0-3,7.") String list,
            @Parameters(index = "1", paramLabel = "0|1") int level) {
        int pins = Gpio.parsePins(list);
        if (level > 1) {
            throw new BadInputException("a level is 0 or 1, not " + level);
        }
        session.board().gpio().drive(pins, level == 1 ? pins : 0);
        output().done(Json.object().put("pins", Gpio.numbers(pins)).put("value", level));
    }

    @Command(name = "direction", description = "Make pins inputs, or outputs at their latched level.")
    void direction(
            @Parameters(index = "0", paramLabel = "PINS", description = "Such as 3 or 0-3,7.") String list,
            @Parameters(index = "1", paramLabel = "in|out") Direction direction) {
        int pins = Gpio.parsePins(list);
        Gpio gpio = session.board().gpio();
        if (direction == Direction.OUT) {
            gpio.makeOutputs(pins);
        } else {
            gpio.makeInputs(pins);
        }
        output().done(Json.object().put("pins", Gpio.numbers(pins)).put("direction", label(direction)));
    }

    @Command(
            name = "watch",
            description = "Print the pins' levels, then each change.",
            footer = {"", "The default interval is 1ms. A shorter pulse may be missed."})
    void watch(
            @Parameters(arity = "0..1", paramLabel = "PINS", defaultValue = "0-15", description = "Default: all.")
                    String list,
            @Mixin Polling polling) {
        polling.check();
        int pins = Gpio.parsePins(list);
        Gpio gpio = session.board().gpio();
        Clock clock = session.clock();
        long start = clock.nanos();
        List<Json> changes = new ArrayList<>();
        try {
            polling.run(clock, Duration.ofMillis(1), first -> {
                int now = gpio.levels();
                showChanges(first ? pins : (now ^ lastLevels) & pins, now, first ? 0 : clock.nanos() - start, changes);
                lastLevels = now;
            });
        } finally {
            output().done(Json.object().put("changes", changes));
        }
    }

    private void showChanges(int pins, int levels, long nanos, List<Json> changes) {
        for (int pin : Gpio.numbers(pins)) {
            output().progress(String.format(Locale.ROOT, "%11.6f  pin %-2d  %d", nanos / 1e9, pin, level(levels, pin)));
            if (output().isJson()) {
                changes.add(pinJson(levels, pin).put("seconds", nanos / 1e9));
            }
        }
    }

    private static Json pinJson(int levels, int pin) {
        return Json.object().put("pin", pin).put("value", level(levels, pin));
    }

    private static int level(int levels, int pin) {
        return (levels & Gpio.pin(pin)) == 0 ? 0 : 1;
    }
}
