package io.iopctl.cli.command.register;

import io.iopctl.cli.command.CommandGroup;
import io.iopctl.cli.session.Session;
import java.util.List;

/** The commands of this package. */
public final class RegisterCommands implements CommandGroup {
    @Override
    public List<String> names() {
        return List.of("peek", "poke", "dump", "fill", "wait", "watch", "decode", "snapshot", "diff", "regs");
    }

    @Override
    public Object create(String name, Session session) {
        return switch (name) {
            case "peek" -> new PeekCommand(session);
            case "poke" -> new PokeCommand(session);
            case "dump" -> new DumpCommand(session);
            case "fill" -> new FillCommand(session);
            case "wait" -> new WaitCommand(session);
            case "watch" -> new WatchCommand(session);
            case "decode" -> new DecodeCommand(session);
            case "snapshot" -> new SnapshotCommand(session);
            case "diff" -> new DiffCommand(session);
            case "regs" -> new RegsCommand(session);
            default -> throw new IllegalArgumentException(name);
        };
    }
}
