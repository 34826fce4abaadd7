package io.iopctl.cli.command.peripheral;

import io.iopctl.cli.command.ByteFiles;
import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.uart.BaudRate;
import io.iopctl.driver.uart.Uart;
import io.iopctl.error.BadInputException;
import io.iopctl.error.RefusedException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "uart",
        description = "Use the two serial ports.",
        footer = {
            "",
            "Examples:",
            "  iopctl uart set --baud 9600 --frame 7E1",
            "  iopctl uart send 'version\\r' --until '\\r'",
            "  iopctl uart console"
        })
final class UartCommand extends Subcommand implements Runnable {
    private static final int LARGEST_FILE = 16 << 20;

    UartCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        status();
    }

    @Command(name = "status", aliases = "show", description = "Show how each port is set. This is the default.")
    void status() {
        Table table = new Table();
        List<Json> ports = new ArrayList<>();
        for (int number = 0; number < Uart.UNITS; number++) {
            Uart uart = session.board().uart(number);
            boolean on = uart.isOn();
            Optional<BaudRate> rate = on ? rateIfAllowed(uart) : Optional.empty();
            String frame = uart.frame().label();
            String speed = rate.map(UartCommand::describe).orElse("speed not read: that takes a write");
            table.row(uart.name(), onOff(on), on ? frame : "", on ? speed : "");
            ports.add(Json.object()
                    .put("unit", number)
                    .put("on", on)
                    .put("frame", frame)
                    .put("divisor", rate.map(BaudRate::divisor))
                    .put("actualBaud", rate.map(BaudRate::actual)));
        }
        output().report(() -> Json.object().put("ports", ports), table::lines);
    }

    @Command(name = "set", description = "Turn a port on, by default at 115200 8N1, and show the speed's error.")
    void set(@Mixin UartPort port) {
        Uart.Settings settings = port.settings(session);
        Uart uart = port.uart(session);
        uart.configure(settings);
        double error = settings.rate().errorPercent(port.baud());
        output().report(
                        Json.object()
                                .put("unit", port.number())
                                .put("baud", port.baud())
                                .put("frame", settings.frame().label())
                                .put("divisor", settings.rate().divisor())
                                .put("actualBaud", settings.rate().actual())
                                .put("errorPercent", error),
                        String.format(
                                Locale.ROOT,
                                "%s: %d %s is %s, %+.2f%% off",
                                uart.name(),
                                port.baud(),
                                settings.frame().label(),
                                describe(settings.rate()),
                                error));
    }

    @Command(name = "off", description = "Turn a port off.")
    void off(
            @Option(
                            names = {"-u", "--unit"},
                            paramLabel = "N",
                            defaultValue = "1",
                            description = "Default: 1.")
                    int number) {
        Uart.checkNumber(number);
        session.board().uart(number).turnOff();
        output().done(Json.object().put("unit", number).put("on", false));
    }

    @Command(name = "send", description = "Send text or a file. With -n, --until or -t, also receive the reply.")
    int send(
            @Parameters(
                            arity = "0..1",
                            paramLabel = "TEXT",
                            description = "Takes \\r, \\n, \\t, \\e, \\\\ and \\xHH. No line end is added.")
                    @Nullable
                    String text,
            @Option(names = "--file", paramLabel = "FILE", description = "- is standard input.") @Nullable Path file,
            @Mixin UartPort port,
            @Mixin UartReply reply) {
        if ((text == null) == (file == null)) {
            throw new BadInputException("give either the text to send or --file");
        }
        byte[] data =
                file != null ? ByteFiles.load(file, LARGEST_FILE) : UartReply.unescape(Objects.requireNonNull(text));
        reply.begin();
        Uart uart = port.open(session);
        Json result = Json.object().put("unit", port.number()).put("sent", data.length);
        if (!reply.isWanted()) {
            uart.send(data);
            output().done(result);
            return ExitCode.OK;
        }
        uart.send(data, () -> reply.poll(session, uart));
        return reply.finish(session, uart, result);
    }

    @Command(
            name = "receive",
            description = "Print what arrives. Exits with 1 on a line error, or if nothing or too little comes.")
    int receive(@Mixin UartPort port, @Mixin UartReply reply) {
        reply.begin();
        return reply.finish(session, port.open(session), Json.object().put("unit", port.number()));
    }

    @Command(
            name = "loopback",
            description = "Send every byte value through the internal loop. Exits with 1 unless all come back.")
    int loopback(@Mixin UartPort port) {
        Uart.Settings settings = port.settings(session);
        Uart uart = port.uart(session);
        byte[] data = new byte[1 << settings.frame().dataBits()];
        IntStream.range(0, data.length).forEach(value -> data[value] = (byte) value);
        Optional<String> fault = uart.testLoop(settings, data);
        output().report(
                        Json.object()
                                .put("unit", port.number())
                                .put("bytes", data.length)
                                .put("passed", fault.isEmpty())
                                .put("fault", fault),
                        fault.orElse(uart.name() + " returned all " + data.length + " byte values"));
        return fault.isEmpty() ? ExitCode.OK : ExitCode.FAILED;
    }

    @Command(name = "console", description = "Join this terminal to a port. Ctrl-] leaves.")
    void console(@Mixin UartPort port) {
        if (!session.host().terminal() || output().isJson()) {
            throw new BadInputException(
                    "the console needs a terminal, and has no JSON; use 'uart send' and 'uart receive'");
        }
        new UartConsole(session, port.open(session)).run();
    }

    private static Optional<BaudRate> rateIfAllowed(Uart uart) {
        try {
            return Optional.of(uart.rate());
        } catch (RefusedException e) {
            return Optional.empty();
        }
    }

    private static String describe(BaudRate rate) {
        return String.format(Locale.ROOT, "%.1f baud (divisor %d)", rate.actual(), rate.divisor());
    }
}
