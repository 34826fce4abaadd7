package io.iopctl.cli.command.testing;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.session.Session;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that tests boards and keeps records. */
abstract class StationCommand extends Subcommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    StationCommand(Session session) {
        super(session);
    }

    /** The session lists a device once, but {@code -d emu -d emu} is two boards. */
    List<String> devices() {
        List<String> typed = Stream.of(spec.root(), spec)
                .flatMap(command -> command.findOption("--device").originalStringValues().stream())
                .toList();
        return typed.isEmpty() ? session.options().devices() : typed;
    }
}
