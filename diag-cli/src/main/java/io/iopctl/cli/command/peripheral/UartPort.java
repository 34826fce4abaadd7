package io.iopctl.cli.command.peripheral;

import io.iopctl.cli.session.Session;
import io.iopctl.driver.uart.BaudRate;
import io.iopctl.driver.uart.Frame;
import io.iopctl.driver.uart.Uart;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The port that a UART command uses, and how its line is to be set. */
final class UartPort {
    private static final int USUAL_BAUD = 115_200;

    @Option(
            names = {"-u", "--unit"},
            paramLabel = "N",
            description = "Default: 1. UART0 is the transport core's and needs --force.")
    private int number = 1;

    @Option(
            names = {"-b", "--baud"},
            paramLabel = "BAUD",
            description = "Set the line first. A port that is off gets 115200.")
    private @Nullable Integer baud;

    @Option(names = "--frame", paramLabel = "FRAME", description = "Set the line first. A port that is off gets 8N1.")
    private @Nullable String frame;

    int number() {
        return number;
    }

    int baud() {
        return Objects.requireNonNullElse(baud, USUAL_BAUD);
    }

    /** What was asked for, with the usual values for the rest. */
    Uart.Settings settings(Session session) {
        return new Uart.Settings(
                BaudRate.nearest(baud(), session.map()), frame == null ? Frame.USUAL : Frame.parse(frame));
    }

    Uart uart(Session session) {
        Uart.checkNumber(number);
        return session.board().uart(number);
    }

    /** The port, ready for data. One that is on keeps whatever the options leave unsaid. */
    Uart open(Session session) {
        Uart.Settings asked = settings(session);
        Uart uart = uart(session);
        uart.admit();
        if (!uart.isOn()) {
            uart.configure(asked);
            session.output()
                    .note(uart.name() + " was off, and is now at " + baud() + " "
                            + asked.frame().label());
        } else if (baud != null || frame != null) {
            uart.configure(new Uart.Settings(
                    baud != null ? asked.rate() : uart.rate(), frame != null ? asked.frame() : uart.frame()));
        }
        return uart;
    }
}
