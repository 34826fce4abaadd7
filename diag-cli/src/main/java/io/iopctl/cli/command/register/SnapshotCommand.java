package io.iopctl.cli.command.register;

import io.iopctl.cli.command.ByteFiles;
import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.OutputFile;
import io.iopctl.cli.session.Session;
import io.iopctl.cli.snapshot.Snapshot;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "snapshot",
        description = "Save every register that can be read without any effect.",
        footer = {"", "Example:", "  iopctl snapshot good.json"})
final class SnapshotCommand extends Subcommand implements Runnable {
    @Parameters(arity = "0..1", paramLabel = "FILE", description = "Default: standard output.")
    private @Nullable Path file;

    SnapshotCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        Path named = file;
        if (named == null || ByteFiles.isStandardStream(named)) {
            output().json(Snapshot.take(session.boardToInspect()).json());
            return;
        }
        try (OutputFile target = OutputFile.prepare(named)) {
            Snapshot snapshot = Snapshot.take(session.boardToInspect());
            target.write(snapshot.text().getBytes(StandardCharsets.UTF_8));
            output().report(
                            Json.object()
                                    .put("file", named.toString())
                                    .put("registers", snapshot.values().size()),
                            "saved " + snapshot.values().size() + " registers in " + named);
        }
    }
}
