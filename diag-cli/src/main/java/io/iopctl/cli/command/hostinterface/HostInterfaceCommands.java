package io.iopctl.cli.command.hostinterface;

import io.iopctl.cli.command.CommandGroup;
import io.iopctl.cli.session.Session;
import java.util.List;
import picocli.CommandLine;

/** The commands of this package. */
public final class HostInterfaceCommands implements CommandGroup {
    @Override
    public List<String> names() {
        return List.of("atu", "mu", "irq", "msix", "sdma", "sram");
    }

    @Override
    public Object create(String name, Session session) {
        return switch (name) {
            case "atu" -> new AtuCommand(session);
            case "mu" -> new CommandLine(new MuCommand(session)).addSubcommand(new QueueCommand(session));
            case "irq" -> new IrqCommand(session);
            case "msix" -> new MsixCommand(session);
            case "sdma" -> new SdmaCommand(session);
            case "sram" -> new SramCommand(session);
            default -> throw new IllegalArgumentException(name);
        };
    }
}
