package io.iopctl.cli.command.firmware;

import io.iopctl.cli.command.CommandGroup;
import io.iopctl.cli.session.Session;
import java.util.List;

/** The commands of this package. */
public final class FirmwareCommands implements CommandGroup {
    @Override
    public List<String> names() {
        return List.of("pbi", "image", "flash", "firmware", "core", "rom");
    }

    @Override
    public Object create(String name, Session session) {
        return switch (name) {
            case "pbi" -> new PbiCommand(session);
            case "image" -> new ImageCommand(session);
            case "flash" -> new FlashCommand(session);
            case "firmware" -> new FirmwareCommand(session);
            case "core" -> new CoreCommand(session);
            case "rom" -> new RomCommand(session);
            default -> throw new IllegalArgumentException(name);
        };
    }
}
