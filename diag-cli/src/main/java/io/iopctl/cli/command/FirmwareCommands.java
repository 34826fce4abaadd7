package io.iopctl.cli.command;

import io.iopctl.cli.session.Session;
import java.util.List;

/** Images, the flash and the cores. */
final class FirmwareCommands implements CommandGroup {
    @Override
    public List<String> names() {
        return List.of();
    }

    @Override
    public Object create(String name, Session session) {
        throw new IllegalArgumentException(name);
    }
}
