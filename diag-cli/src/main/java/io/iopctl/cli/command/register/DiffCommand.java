package io.iopctl.cli.command.register;

import io.iopctl.cli.command.ByteFiles;
import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Output;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.cli.snapshot.Change;
import io.iopctl.cli.snapshot.Snapshot;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "diff",
        description = "Compare two snapshots, or one with the board, field by field. Exits with 1 if they differ.",
        footer = {"", "Example:", "  iopctl -d 04:00.0 diff good.json"})
final class DiffCommand extends Subcommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "FILE", description = "The snapshot to start from.")
    private Path firstFile;

    @Parameters(index = "1", arity = "0..1", paramLabel = "OTHER", description = "Default: the board as it is now.")
    private @Nullable Path secondFile;

    DiffCommand(Session session) {
        super(session);
    }

    @Override
    public Integer call() {
        Snapshot first = Snapshot.read(ByteFiles.source(firstFile));
        Snapshot second = secondFile == null
                ? Snapshot.take(session.boardToInspect())
                : Snapshot.read(ByteFiles.source(secondFile));
        List<Change> changes = Change.between(first, second, session.map());
        List<String> onlyFirst = onlyIn(first, second);
        List<String> onlySecond = onlyIn(second, first);
        output().report(
                        () -> Json.object()
                                .put(
                                        "changes",
                                        changes.stream().map(Change::json).toList())
                                .put("onlyInFirst", onlyFirst)
                                .put("onlyInSecond", onlySecond),
                        () -> {
                            List<String> lines = new ArrayList<>();
                            for (Change change : changes) {
                                lines.add(change.name() + " " + change.hex(change.before()) + " -> "
                                        + change.hex(change.after()));
                                change.parts()
                                        .forEach(part ->
                                                lines.add("    " + output().paint(part.text(), Output.Colour.MAGENTA)));
                            }
                            missing(onlyFirst, "the first").ifPresent(lines::add);
                            missing(onlySecond, "the second").ifPresent(lines::add);
                            lines.add(changes.size() + " of " + (first.values().size() - onlyFirst.size())
                                    + " registers differ");
                            return lines;
                        });
        return changes.isEmpty() && onlyFirst.isEmpty() && onlySecond.isEmpty() ? ExitCode.OK : ExitCode.FAILED;
    }

    private static List<String> onlyIn(Snapshot one, Snapshot other) {
        return one.values().keySet().stream()
                .filter(name -> !other.values().containsKey(name))
                .toList();
    }

    private static Optional<String> missing(List<String> names, String which) {
        String units =
                names.stream().map(name -> name.split("\\.", 2)[0]).distinct().collect(Collectors.joining(", "));
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of(names.size() + " registers could be read only in " + which + ": " + units);
    }
}
