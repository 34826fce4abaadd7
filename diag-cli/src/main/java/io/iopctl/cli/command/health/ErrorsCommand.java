package io.iopctl.cli.command.health;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.health.ErrorView;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Prose;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.health.ErrorLogs;
import io.iopctl.driver.health.ErrorReport;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "errors", description = "Show or clear the error logs.")
final class ErrorsCommand extends Subcommand implements Runnable {
    ErrorsCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        show();
    }

    @Command(
            name = "show",
            description = "Decode every error log that can be read without a write. This is the default.")
    void show() {
        ErrorReport report = new ErrorLogs(session.boardToInspect()).read();
        output().report(() -> ErrorView.json(report), () -> ErrorView.text(report));
    }

    /** Not through VFIO unless that is asked for: opening it resets the board. */
    @Command(name = "clear", description = "Clear the logged errors. Exits with 1 if one stays or comes straight back.")
    int clear() {
        ErrorLogs logs = new ErrorLogs(session.boardToInspect());
        List<String> before = logs.clear().errorNames();
        ErrorReport after = logs.read();
        List<String> remaining = after.errorNames();
        List<String> cleared =
                before.stream().filter(name -> !remaining.contains(name)).toList();
        List<String> lines = new ArrayList<>(before.isEmpty() ? List.of("no error was logged") : List.of());
        if (!cleared.isEmpty()) {
            lines.addAll(Prose.hanging("cleared: ", String.join(", ", cleared)));
        }
        if (!remaining.isEmpty()) {
            lines.addAll(Prose.hanging("still set: ", String.join(", ", remaining)));
        }
        after.notes().forEach(note -> lines.addAll(Prose.hanging("note: ", note)));
        output().report(
                        () -> Json.object()
                                .put("cleared", cleared)
                                .put("remaining", remaining)
                                .put("notes", after.notes()),
                        () -> lines);
        boolean stuck =
                after.logs().stream().flatMap(log -> log.errors().stream()).anyMatch(ErrorLogs::canClear);
        return stuck && !session.options().dryRun() ? ExitCode.FAILED : ExitCode.OK;
    }
}
