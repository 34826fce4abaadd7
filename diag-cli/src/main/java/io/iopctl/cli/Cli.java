package io.iopctl.cli;

import io.iopctl.cli.command.Dispatcher;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Failures;
import io.iopctl.cli.session.GlobalOptions;
import io.iopctl.cli.session.Host;
import io.iopctl.cli.session.ReaderGoneException;
import io.iopctl.cli.session.Session;
import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** One run of the command, from its arguments to its exit code. */
public final class Cli {
    private final Host host;

    public Cli(Host host) {
        this.host = host;
    }

    public int run(String... args) {
        GlobalOptions options = new GlobalOptions();
        PrintWriter out = new PrintWriter(
                new BufferedWriter(new OutputStreamWriter(new FailFastStream(host.rawOut()), StandardCharsets.UTF_8)));
        try {
            return Failures.reporting(host.err(), options::verbose, () -> {
                try (Session session = new Session(host, options, out)) {
                    return new Dispatcher(session).runArguments(List.of(args));
                }
            });
        } catch (ReaderGoneException e) {
            return ExitCode.ERROR;
        }
    }
}
