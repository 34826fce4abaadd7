package io.iopctl.cli.selftest;

import io.iopctl.driver.i2c.I2c;
import io.iopctl.driver.i2c.I2cException;
import io.iopctl.driver.i2c.Lines;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.text.Hex;
import java.util.List;
import java.util.stream.Collectors;

/** The I2C buses. Nothing is sent except to devices that are known to be there. */
final class I2cChecks {
    private static final List<Device> EMULATED = List.of(new Device(1, 0x48), new Device(1, 0x50), new Device(2, 0x50));

    /** A device that the board should have. */
    record Device(int bus, int address) {
        String label() {
            return Hex.of(address, 2) + " on I2C" + bus;
        }
    }

    private I2cChecks() {}

    static List<Check> all() {
        return List.of(Check.reading("i2c.lines", I2cChecks::lines), Check.writing("i2c.devices", I2cChecks::devices));
    }

    private static String lines(Probe probe) {
        for (int number = 0; number < I2c.UNITS; number++) {
            I2c bus = probe.board().i2c(number);
            Lines lines = bus.settledLines();
            if (!lines.isIdle()) {
                throw new CheckFailure(
                        bus.name() + " is stuck with " + lines.label() + "; 'iopctl i2c recover " + number
                                + "' may free it",
                        stuck(number));
            }
        }
        return "both lines of all " + I2c.UNITS + " buses are high";
    }

    private static String devices(Probe probe) {
        probe.dependsOn("i2c.lines");
        List<Device> named = probe.options().peripherals.i2cDevices;
        if (named.isEmpty() && !probe.board().isEmulated()) {
            throw new UnavailableException("no device is known to be there; name some with --i2c-device");
        }
        List<Device> devices = named.isEmpty() ? EMULATED : named;
        for (Device device : devices) {
            try {
                probe.board().i2c(device.bus).read(device.address, 1);
            } catch (I2cException e) {
                String message = String.valueOf(e.getMessage());
                throw e.reason() == I2cException.Reason.STUCK
                        ? new CheckFailure(message, stuck(device.bus))
                        : new CheckFailure(message);
            }
        }
        probe.measure("devices", devices.size(), "");
        return "answers from " + devices.stream().map(Device::label).collect(Collectors.joining(", "));
    }

    private static Diagnosis stuck(int bus) {
        return Diagnosis.of("i2c-stuck").with("channel", bus);
    }
}
