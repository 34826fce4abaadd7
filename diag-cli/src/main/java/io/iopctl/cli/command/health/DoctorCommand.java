package io.iopctl.cli.command.health;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.health.Examination;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(
        name = "doctor",
        description = "Check the host and the board, and give the cure for each finding.",
        footer = {"", "It changes nothing, and exits with 1 if it finds a problem."})
final class DoctorCommand extends Subcommand implements Callable<Integer> {
    DoctorCommand(Session session) {
        super(session);
    }

    @Override
    public Integer call() {
        try (Examination examination = Examination.of(session)) {
            examination.report(output());
            return examination.foundProblem() ? ExitCode.FAILED : ExitCode.OK;
        }
    }
}
