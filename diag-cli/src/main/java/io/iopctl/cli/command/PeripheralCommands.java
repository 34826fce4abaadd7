package io.iopctl.cli.command;

import io.iopctl.cli.session.Session;
import java.util.List;

/** The units behind the PMMR block. */
final class PeripheralCommands implements CommandGroup {
    @Override
    public List<String> names() {
        return List.of();
    }

    @Override
    public Object create(String name, Session session) {
        throw new IllegalArgumentException(name);
    }
}
