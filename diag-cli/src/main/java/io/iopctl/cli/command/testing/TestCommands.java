package io.iopctl.cli.command.testing;

import io.iopctl.cli.command.CommandGroup;
import io.iopctl.cli.session.Session;
import java.util.List;

/** The commands of this package. */
public final class TestCommands implements CommandGroup {
    @Override
    public List<String> names() {
        return List.of("selftest", "run", "check", "shell", "emulator", "help");
    }

    @Override
    public Object create(String name, Session session) {
        return switch (name) {
            case "selftest" -> new SelftestCommand(session);
            case "run" -> new RunCommand(session);
            case "check" -> new CheckCommand(session);
            case "shell" -> new ShellCommand(session);
            case "emulator" -> new EmulatorCommand(session);
            case "help" -> new HelpCommand();
            default -> throw new IllegalArgumentException(name);
        };
    }
}
