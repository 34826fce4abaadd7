package io.iopctl.cli.command;

import io.iopctl.cli.session.Session;
import java.util.List;

/** Finding a function, and reading and writing its registers. */
final class RegisterCommands implements CommandGroup {
    @Override
    public List<String> names() {
        return List.of("list", "info", "bind", "config", "peek", "poke", "dump", "fill", "wait", "decode", "regs");
    }

    @Override
    public Object create(String name, Session session) {
        return switch (name) {
            case "list" -> new ListCommand(session);
            case "info" -> new InfoCommand(session);
            case "bind" -> new BindCommand(session);
            case "config" -> new ConfigCommand(session);
            case "peek" -> new PeekCommand(session);
            case "poke" -> new PokeCommand(session);
            case "dump" -> new DumpCommand(session);
            case "fill" -> new FillCommand(session);
            case "wait" -> new WaitCommand(session);
            case "decode" -> new DecodeCommand(session);
            case "regs" -> new RegsCommand(session);
            default -> throw new IllegalArgumentException(name);
        };
    }
}
