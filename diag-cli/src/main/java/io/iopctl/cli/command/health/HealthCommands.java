package io.iopctl.cli.command.health;

import io.iopctl.cli.command.CommandGroup;
import io.iopctl.cli.session.Session;
import java.util.List;

/** The commands of this package. */
public final class HealthCommands implements CommandGroup {
    @Override
    public List<String> names() {
        return List.of("doctor", "errors", "vpd", "bist", "power", "reset", "support-bundle");
    }

    @Override
    public Object create(String name, Session session) {
        return switch (name) {
            case "doctor" -> new DoctorCommand(session);
            case "errors" -> new ErrorsCommand(session);
            case "vpd" -> new VpdCommand(session);
            case "bist" -> new BistCommand(session);
            case "power" -> new PowerCommand(session);
            case "reset" -> new ResetCommand(session);
            case "support-bundle" -> new SupportBundleCommand(session);
            default -> throw new IllegalArgumentException(name);
        };
    }
}
