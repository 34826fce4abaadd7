package io.iopctl.cli.command;

import io.iopctl.cli.session.Session;
import java.util.List;

/** Working at the bench: seeing change, and the REPL. */
final class BenchCommands implements CommandGroup {
    @Override
    public List<String> names() {
        return List.of("shell", "watch", "snapshot", "diff");
    }

    @Override
    public Object create(String name, Session session) {
        return switch (name) {
            case "shell" -> new ShellCommand(session);
            case "watch" -> new WatchCommand(session);
            case "snapshot" -> new SnapshotCommand(session);
            case "diff" -> new DiffCommand(session);
            default -> throw new IllegalArgumentException(name);
        };
    }
}
