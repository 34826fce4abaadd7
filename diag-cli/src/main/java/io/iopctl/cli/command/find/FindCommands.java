package io.iopctl.cli.command.find;

import io.iopctl.cli.command.CommandGroup;
import io.iopctl.cli.session.Session;
import java.util.List;

/** The commands of this package. */
public final class FindCommands implements CommandGroup {
    @Override
    public List<String> names() {
        return List.of("list", "info", "bind", "config");
    }

    @Override
    public Object create(String name, Session session) {
        return switch (name) {
            case "list" -> new ListCommand(session);
            case "info" -> new InfoCommand(session);
            case "bind" -> new BindCommand(session);
            case "config" -> new ConfigCommand(session);
            default -> throw new IllegalArgumentException(name);
        };
    }
}
