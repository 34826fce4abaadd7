package io.iopctl.cli;

import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Host;
import io.iopctl.error.IopException;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jline.utils.Signals;

/** The process: signals and the exit code. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        Thread worker = Thread.currentThread();
        AtomicBoolean stopping = new AtomicBoolean();
        for (String signal : List.of("INT", "TERM", "HUP")) {
            // The first signal lets the command clean up. A second gives up on that, though a window still goes back.
            Signals.register(signal, () -> {
                if (stopping.getAndSet(true)) {
                    System.exit(ExitCode.INTERRUPTED);
                }
                worker.interrupt();
            });
        }
        Logging.configure(args);
        int exitCode;
        try {
            exitCode = new Cli(Host.system()).run(args);
        } catch (IopException badEnvironment) {
            System.err.println("iopctl: " + badEnvironment.getMessage());
            exitCode = ExitCode.of(badEnvironment);
        }
        System.exit(stopping.get() ? ExitCode.INTERRUPTED : exitCode);
    }
}
