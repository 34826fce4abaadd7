package io.iopctl.cli.command;

import io.iopctl.cli.command.find.FindCommands;
import io.iopctl.cli.command.firmware.FirmwareCommands;
import io.iopctl.cli.command.health.HealthCommands;
import io.iopctl.cli.command.hostinterface.HostInterfaceCommands;
import io.iopctl.cli.command.peripheral.PeripheralCommands;
import io.iopctl.cli.command.register.RegisterCommands;
import io.iopctl.cli.command.testing.TestCommands;
import io.iopctl.cli.session.Session;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** All commands, in the order of the help. */
final class Commands {
    private static final List<CommandGroup> GROUPS = List.of(
            new FindCommands(),
            new RegisterCommands(),
            new HostInterfaceCommands(),
            new PeripheralCommands(),
            new HealthCommands(),
            new FirmwareCommands(),
            new TestCommands());

    private Commands() {}

    static List<String> names() {
        return GROUPS.stream().flatMap(group -> group.names().stream()).toList();
    }

    /** Building a command takes reflection, so only those are built that the arguments mention. Help needs all. */
    static List<Object> neededFor(List<String> args, Session session) {
        boolean all =
                Collections.disjoint(names(), args) || !Collections.disjoint(List.of("help", "-h", "--help"), args);
        List<Object> commands = new ArrayList<>();
        for (CommandGroup group : GROUPS) {
            for (String name : group.names()) {
                if (all || args.contains(name)) {
                    commands.add(group.create(name, session));
                }
            }
        }
        return commands;
    }
}
