package io.iopctl.cli.command;

import io.iopctl.cli.session.Session;
import java.util.List;

/** Finding out what is wrong with a board or its host. */
final class HealthCommands implements CommandGroup {
    @Override
    public List<String> names() {
        return List.of();
    }

    @Override
    public Object create(String name, Session session) {
        throw new IllegalArgumentException(name);
    }
}
