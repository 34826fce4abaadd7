package io.iopctl.cli;

import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Failures;
import io.iopctl.cli.session.Host;
import io.iopctl.cli.session.Signals;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;

/** The process: logging, signals and the exit code. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        Signals.interrupt(Thread.currentThread());
        Logging.configure(args);
        PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
        int exitCode = Failures.reporting(err, () -> false, () -> new Cli(Host.system(err)).run(args));
        System.exit(Signals.received() ? ExitCode.INTERRUPTED : exitCode);
    }
}
