package io.iopctl.cli.command.hostinterface;

import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.function.Supplier;
import picocli.CommandLine.Option;

/** Waiting for one word from the board, and printing it. */
final class Receiving {
    @Option(
            names = {"-t", "--timeout"},
            paramLabel = "TIME",
            description = "Default: 1s.")
    private Duration timeout = Duration.ofSeconds(1);

    /** Returns the exit code. */
    int report(Session session, String what, Supplier<OptionalInt> source) {
        session.board().gate().admitForReal("take " + what);
        OptionalInt word = Deadline.after(timeout, session.board().clock()).awaitValue(source);
        if (word.isEmpty()) {
            session.output().done(Json.object().put("value", null));
            session.output().note("waited " + Numbers.time(timeout) + " for " + what + ", and none came");
            return ExitCode.FAILED;
        }
        session.output().report(Json.object().put("value", Hex.word(word.getAsInt())), Hex.word(word.getAsInt()));
        return ExitCode.OK;
    }
}
