package io.iopctl.cli.selftest;

import io.iopctl.driver.uart.BaudRate;
import io.iopctl.driver.uart.Frame;
import io.iopctl.driver.uart.Uart;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The serial ports, through their internal loops. UART0 is the transport core's, so on hardware it needs force. */
final class UartChecks {
    private static final int BAUD = 115_200;

    /** Each bit alone, then the patterns with the fewest and the most edges. */
    private static final byte[] PATTERN = HexFormat.of().parseHex("010204081020408000ff55aa");

    private UartChecks() {}

    static List<Check> all() {
        return IntStream.range(0, Uart.UNITS)
                .mapToObj(number -> Check.writing("uart.loopback" + number, probe -> loopback(probe, number)))
                .toList();
    }

    private static String loopback(Probe probe, int number) {
        Uart uart = new Uart(PeripheralChecks.pmmr(probe), number);
        Optional<String> fault = uart.testLoop(
                new Uart.Settings(BaudRate.nearest(BAUD, probe.board().map()), Frame.USUAL), PATTERN);
        if (fault.isPresent()) {
            throw new CheckFailure(fault.get(), Diagnosis.of("uart-dead").with("channel", number));
        }
        probe.measure("bytes", PATTERN.length, "bytes");
        return uart.name() + " returns what it sends at " + BAUD + " baud";
    }
}
