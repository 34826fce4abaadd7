package io.iopctl.cli.command;

import io.iopctl.cli.session.Session;
import java.util.List;

/** Testing a board, and the emulator to try it on. */
final class TestCommands implements CommandGroup {
    @Override
    public List<String> names() {
        return List.of("selftest", "run", "check", "emulator", "help");
    }

    @Override
    public Object create(String name, Session session) {
        return switch (name) {
            case "selftest" -> new SelftestCommand(session);
            case "run" -> new RunCommand(session);
            case "check" -> new CheckCommand(session);
            case "emulator" -> new EmulatorCommand(session);
            case "help" -> new HelpCommand();
            default -> throw new IllegalArgumentException(name);
        };
    }
}
