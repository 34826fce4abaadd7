package io.iopctl.cli.command.testing;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.script.Plan;
import io.iopctl.cli.session.Session;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "check",
        description = "Find the mistakes in a script, without a device.",
        footer = {"", "Example:", "  iopctl check production.iop"})
final class CheckCommand extends Subcommand implements Runnable {
    @Mixin
    private final ScriptArguments script = new ScriptArguments();

    CheckCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        ScriptJob job = new ScriptJob(script.request(List.of()), session);
        Plan plan = job.plan();
        List<String> missing = plan.missingParameters();
        output().report(
                        Json.object()
                                .put("script", job.name())
                                .put("tests", plan.tests())
                                .put("parameters", plan.parameters())
                                .put("required", missing),
                        job.name() + ": no mistake found"
                                + (missing.isEmpty() ? "" : "; a run needs --param for " + String.join(", ", missing)));
    }
}
