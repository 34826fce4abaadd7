package io.iopctl.cli.command;

import io.iopctl.cli.session.Session;
import java.util.List;

/** Commands that belong together. */
public interface CommandGroup {
    /** In the order of the help. */
    List<String> names();

    /** Makes the command, or the picocli command line, for one of the names. */
    Object create(String name, Session session);
}
