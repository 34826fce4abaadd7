package io.iopctl.cli.command.health;

import io.iopctl.cli.command.Destination;
import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.health.Examination;
import io.iopctl.cli.health.SupportBundle;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.Session;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "support-bundle",
        description = "Pack a dump, a snapshot and the doctor's findings into one zip file.",
        footer = {"", "It changes nothing. '-d dump:FILE' opens the result."})
final class SupportBundleCommand extends Subcommand implements Runnable {
    @Parameters(paramLabel = "FILE", description = "The archive to write, such as board.zip.")
    private Path file;

    @Option(names = "--serial-numbers", description = "Keep the registers that hold serial numbers.")
    private boolean withSerials;

    SupportBundleCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        try (Destination archive = new Destination(file, output());
                Examination examination = Examination.of(session)) {
            SupportBundle bundle = new SupportBundle(examination, withSerials);
            archive.write(bundle.archive());
            bundle.omissions().forEach(output()::note);
            archive.unlessStandardOutput(() -> output().report(
                            Json.object()
                                    .put("file", file.toString())
                                    .put("files", bundle.fileNames())
                                    .put("serialNumbers", withSerials),
                            "wrote " + file + ", " + (withSerials ? "with" : "without") + " serial numbers"));
        }
    }
}
