package io.iopctl.cli.command.peripheral;

import io.iopctl.cli.command.CommandGroup;
import io.iopctl.cli.session.Session;
import java.util.List;
import picocli.CommandLine;

/** The commands of this package. */
public final class PeripheralCommands implements CommandGroup {
    @Override
    public List<String> names() {
        return List.of("gpio", "i2c", "uart", "sgpio", "pmon", "sc");
    }

    @Override
    public Object create(String name, Session session) {
        return switch (name) {
            case "gpio" -> new GpioCommand(session);
            case "i2c" -> new CommandLine(new I2cCommand(session)).addSubcommand(new EepromCommand(session));
            case "uart" -> new UartCommand(session);
            case "sgpio" -> new SgpioCommand(session);
            case "pmon" -> new PmonCommand(session);
            case "sc" -> new ScCommand(session);
            default -> throw new IllegalArgumentException(name);
        };
    }
}
