package io.iopctl.cli.command.testing;

import io.iopctl.cli.command.Dispatcher;
import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.repl.PipedInput;
import io.iopctl.cli.repl.Shell;
import io.iopctl.cli.repl.TerminalInput;
import io.iopctl.cli.session.Session;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(
        name = "shell",
        description = "Start the REPL, which keeps the board open. It also reads commands from a pipe.",
        footer = {"", "Example:", "  printf 'mu ring 4\\nODR\\n' | iopctl -d emu shell"})
final class ShellCommand extends Subcommand implements Callable<Integer> {
    ShellCommand(Session session) {
        super(session);
    }

    @Override
    public Integer call() {
        // A bad device name or overlay is refused here, and not on every line.
        session.map();
        Dispatcher commands = new Dispatcher(session);
        Shell shell = new Shell(session, commands);
        return session.host().terminal()
                ? new TerminalInput(shell, session, commands.model()).run()
                : new PipedInput(shell, session.host().in()).run();
    }
}
