package io.iopctl.cli.command.health;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.health.Bist;
import io.iopctl.internal.text.Numbers;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "bist", description = "Run the function's built-in self-test. Exits with 1 unless it passes.")
final class BistCommand extends Subcommand implements Callable<Integer> {
    @Option(
            names = {"-t", "--timeout"},
            paramLabel = "TIME",
            description = "Default: 2s, as PCI allows.")
    private Duration timeout = Bist.STANDARD_TIMEOUT;

    BistCommand(Session session) {
        super(session);
    }

    @Override
    public Integer call() {
        Board board = session.board();
        Bist bist = new Bist(board);
        bist.checkOffered();
        session.confirm(board, "runs a self-test that may disturb whatever runs");
        OptionalInt code = bist.run(timeout);
        boolean passed = code.orElse(-1) == 0;
        String failure = code.isPresent()
                ? "failed with code " + code.getAsInt() + ", whose meaning is up to the firmware"
                : "did not end within " + Numbers.time(timeout) + "; is firmware running?";
        output().report(
                        Json.object().put("passed", passed).put("code", code.isPresent() ? code.getAsInt() : null),
                        "the built-in self-test " + (passed ? "passed" : failure));
        return passed ? ExitCode.OK : ExitCode.FAILED;
    }
}
