package io.iopctl.cli.selftest;

import io.iopctl.driver.gpio.Gpio;
import io.iopctl.driver.i2c.I2c;
import io.iopctl.driver.i2c.Message;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What the user allows the peripheral tests to touch. The emulated board declares everything free. */
@Command
final class PeripheralOptions {
    @Option(
            names = "--gpio-pins",
            paramLabel = "PINS",
            converter = Pins.class,
            description = "The pins that are safe to drive, such as 0-3,7. Default: none.")
    int gpioPins;

    @Option(
            names = "--gpio-loop",
            paramLabel = "OUT:IN",
            split = ",",
            converter = Wires.class,
            description = "Pins that are wired together; the first is driven.")
    List<GpioChecks.Wire> gpioLoops = new ArrayList<>();

    @Option(
            names = "--i2c-device",
            paramLabel = "BUS:ADDRESS",
            split = ",",
            converter = Devices.class,
            description = "I2C devices that must answer a read, such as 1:0x50.")
    List<I2cChecks.Device> i2cDevices = new ArrayList<>();

    @Option(names = "--sgpio-loop", description = "Each SGPIO unit's data output is wired to its input.")
    boolean sgpioLoop;

    boolean anyGiven() {
        return gpioPins != 0 || !gpioLoops.isEmpty() || !i2cDevices.isEmpty() || sgpioLoop;
    }

    /** Turns an option's text into a value, and a refusal into a usage error. */
    private abstract static class Parsed<T> implements CommandLine.ITypeConverter<T> {
        abstract T parse(String text);

        @Override
        public T convert(String text) {
            try {
                return parse(text);
            } catch (BadInputException e) {
                throw new CommandLine.TypeConversionException(e.getMessage());
            }
        }

        static int half(String pair, int index) {
            String[] halves = pair.split(":", -1);
            if (halves.length != 2) {
                throw new BadInputException("'" + pair + "' is not two numbers with a colon between them");
            }
            return Numbers.parse("the number", halves[index], 0, Integer.MAX_VALUE);
        }
    }

    static final class Pins extends Parsed<Integer> {
        @Override
        Integer parse(String text) {
            return Gpio.parsePins(text);
        }
    }

    static final class Wires extends Parsed<GpioChecks.Wire> {
        @Override
        GpioChecks.Wire parse(String text) {
            return new GpioChecks.Wire(half(text, 0), half(text, 1));
        }
    }

    static final class Devices extends Parsed<I2cChecks.Device> {
        @Override
        I2cChecks.Device parse(String text) {
            return new I2cChecks.Device(I2c.checkNumber(half(text, 0)), Message.checkAddress(half(text, 1)));
        }
    }
}
