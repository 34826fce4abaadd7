package io.iopctl.cli.command.peripheral;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.internal.Pmmr;
import io.iopctl.driver.sgpio.Sgpio;
import io.iopctl.driver.sgpio.Signal;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.text.Numbers;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "sgpio",
        description = "Drive the LEDs of disk bays. Needs an overlay.",
        footer = {"", "Examples:", "  iopctl sgpio blink 3", "  iopctl sgpio led 3 error high"})
final class SgpioCommand extends Subcommand implements Runnable {
    private static final Sgpio.Blink LOCATING = new Sgpio.Blink(Duration.ofMillis(250), Duration.ofMillis(250));

    @Option(
            names = {"-u", "--unit"},
            paramLabel = "N",
            scope = CommandLine.ScopeType.INHERIT,
            defaultValue = "0",
            description = "0 (default) or 1.")
    private int number;

    SgpioCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        status();
    }

    @Command(
            name = "status",
            aliases = "show",
            description = "Show the mode, order, patterns, and each drive's signals. This is the default.")
    void status() {
        Sgpio unit = unit();
        unit.requireKnown();
        String mode = label(unit.mode());
        List<Integer> order = unit.order();
        Table settings = new Table()
                .row("mode", mode)
                .row("order", order.stream().map(String::valueOf).collect(Collectors.joining(",")));
        Json patterns = Json.object();
        for (Sgpio.Pattern pattern : Sgpio.Pattern.values()) {
            Sgpio.Blink blink = unit.blink(pattern);
            settings.row(
                    "blink-" + label(pattern),
                    Numbers.time(blink.low()) + " low, " + Numbers.time(blink.high()) + " high");
            patterns.put(label(pattern), json(blink));
        }
        Table table = new Table().row("").row("DRIVE", "ACTIVITY", "LOCATE", "ERROR", "INPUTS");
        List<Json> drives = new ArrayList<>();
        for (int inputs : unit.inputs()) {
            int drive = drives.size();
            List<Object> row = new ArrayList<>(List.of(drive));
            Json entry = Json.object().put("drive", drive);
            for (Sgpio.Led led : Sgpio.Led.values()) {
                Signal signal = unit.signal(drive, led);
                row.add(describe(signal));
                entry.put(label(led), json(signal));
            }
            row.add(binary(inputs));
            table.row(row.toArray());
            drives.add(entry.put("inputs", inputs));
        }
        report(
                result().put("mode", mode)
                        .put("order", order)
                        .put("patterns", patterns)
                        .put("drives", drives),
                Stream.concat(settings.lines().stream(), table.lines().stream()).toList());
    }

    @Command(name = "blink", description = "Blink a drive's locate LED twice a second. This sets pattern A.")
    void blink(
            @Parameters(paramLabel = "DRIVE", description = "0 to 7.") int drive,
            @Option(names = "--duration", paramLabel = "TIME", description = "Wait, then put everything back.")
                    @Nullable
                    Duration time,
            @Option(names = "--off", description = "Stop: hold the LED's signal low.") boolean off) {
        Sgpio.checkDrive(drive);
        if (off && time != null) {
            throw new BadInputException("--off and --duration exclude each other");
        }
        if (off) {
            unit().setSignal(drive, Sgpio.Led.LOCATE, Signal.LOW);
        } else {
            Runnable undo = unit().locate(drive, LOCATING);
            if (time != null) {
                waitThen(time, undo);
            }
        }
        report(result().put("drive", drive).put("blinking", !off && time == null), List.of());
    }

    @Command(name = "led", description = "Choose what one of a drive's three outputs carries.")
    void led(
            @Parameters(index = "0", paramLabel = "DRIVE", description = "0 to 7.") int drive,
            @Parameters(index = "1", paramLabel = "LED", description = "activity, locate or error: OD0, OD1 or OD2.")
                    Sgpio.Led led,
            @Parameters(index = "2", paramLabel = "SOURCE", description = "high, low, engine, blink-a or blink-b.")
                    String source,
            @Option(names = "--invert", description = "Invert the signal.") boolean invert,
            @Option(names = "--jog", description = "Pulse it high after about 4 s of low.") boolean jog) {
        Sgpio.checkDrive(drive);
        boolean low = source.equalsIgnoreCase("low");
        Signal signal = new Signal(low ? Signal.Source.HIGH : sourceNamed(source), invert != low, jog);
        unit().setSignal(drive, led, signal);
        report(result().put("drive", drive).put(label(led), json(signal)), List.of());
    }

    @Command(name = "pattern", description = "Set the times of a blink pattern, in steps of 125ms.")
    void pattern(
            @Parameters(index = "0", paramLabel = "a|b") Sgpio.Pattern pattern,
            @Parameters(index = "1", paramLabel = "LOW", description = "A time, such as 875ms.") Duration low,
            @Parameters(index = "2", paramLabel = "HIGH", description = "A time, such as 125ms.") Duration high) {
        Sgpio.Blink blink = new Sgpio.Blink(low, high);
        unit().setBlink(pattern, blink);
        report(result().put("patterns", Json.object().put(label(pattern), json(blink))), List.of());
    }

    @Command(name = "mode", description = "Send a serial stream to a backplane, or drive LEDs directly.")
    void mode(@Parameters(paramLabel = "serial|direct") Sgpio.Mode mode) {
        unit().setMode(mode);
        report(result().put("mode", label(mode)), List.of());
    }

    @Command(name = "order", description = "Set the order of the drives in the stream.")
    void order(
            @Parameters(
                            paramLabel = "DRIVE",
                            arity = "1..*",
                            split = ",",
                            description = "All eight, as in 3,2,1,0,7,6,5,4.")
                    List<Integer> drives) {
        unit().setOrder(drives);
        report(result().put("order", drives), List.of());
    }

    @Command(name = "inputs", description = "Show the three bits that each drive sends.")
    void inputs() {
        List<Integer> inputs = unit().inputs();
        report(
                result().put("inputs", inputs),
                IntStream.range(0, inputs.size())
                        .mapToObj(drive -> "drive " + drive + "  " + binary(inputs.get(drive)))
                        .toList());
    }

    private Sgpio unit() {
        Pmmr.checkIndex("SGPIO unit", number, Sgpio.UNITS);
        return session.board().sgpio(number);
    }

    private void waitThen(Duration time, Runnable undo) {
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(undo);
            Deadline.after(session.options().dryRun() ? Duration.ZERO : time, session.clock())
                    .sleep();
        }
    }

    private Json result() {
        return Json.object().put("unit", number);
    }

    private void report(Json result, List<String> text) {
        reportOn(session.board().map().unit("sgpio").facts(), result, text);
    }

    private static Signal.Source sourceNamed(String name) {
        return Stream.of(Signal.Source.values())
                .filter(source -> label(source).equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "there is no source '" + name + "'; use high, low, engine, blink-a or blink-b"));
    }

    private static String describe(Signal signal) {
        boolean low = signal.source() == Signal.Source.HIGH && signal.inverted();
        return (low ? "low" : (signal.inverted() ? "inverted " : "") + label(signal.source()))
                + (signal.jog() ? ", jog" : "");
    }

    private static String binary(int inputs) {
        return "0b" + String.format("%3s", Integer.toBinaryString(inputs)).replace(' ', '0');
    }

    private static Json json(Signal signal) {
        return Json.object()
                .put("source", label(signal.source()))
                .put("inverted", signal.inverted())
                .put("jog", signal.jog());
    }

    private static Json json(Sgpio.Blink blink) {
        return Json.object()
                .put("lowMs", blink.low().toMillis())
                .put("highMs", blink.high().toMillis());
    }
}
