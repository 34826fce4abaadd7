package io.iopctl.cli.station;

import io.iopctl.cli.output.OutputFile;
import io.iopctl.cli.report.Format;
import io.iopctl.cli.report.RunRecord;
import io.iopctl.cli.script.Sources;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.Cleanup;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files of one board's record. Each is replaced whole, as often as there is more to say. */
final class RecordFiles {
    private final Map<Format, Path> files = new EnumMap<>(Format.class);

    /**
     * Refuses a name that cannot be written, or that would cost the user a file.
     *
     * @param suffix goes before each name's extension, to tell boards apart
     */
    RecordFiles(Map<Format, Path> named, String suffix, RunRecord.Setup setup) {
        Set<Path> taken = Stream.concat(setup.scripts().stream(), setup.overlays().stream())
                .map(input -> Sources.identity(Path.of(input.file())))
                .collect(Collectors.toCollection(HashSet::new));
        named.forEach((format, name) -> {
            Path file = suffix.isEmpty() || Files.isDirectory(name) ? name : withSuffix(name, suffix);
            if (!taken.add(Sources.identity(file))) {
                throw new BadInputException("cannot write " + file + ": this run already uses that file");
            }
            OutputFile.prepare(file).close();
            files.put(format, file);
        });
    }

    boolean isEmpty() {
        return files.isEmpty();
    }

    /** Tries every file even if one fails. A pipe cannot be replaced, so it gets only the finished record. */
    void save(RunRecord run) {
        try (Cleanup all = new Cleanup()) {
            files.forEach((format, file) -> {
                if (run.finished().isPresent() || !Files.exists(file) || Files.isRegularFile(file)) {
                    all.add(() -> write(file, format.render(run)));
                }
            });
        }
    }

    private static void write(Path file, byte[] content) {
        try (OutputFile output = OutputFile.prepare(file)) {
            output.write(content);
        }
    }

    private static Path withSuffix(Path file, String suffix) {
        String name = String.valueOf(file.getFileName());
        int dot = name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
        return file.resolveSibling(name.substring(0, dot) + "-" + suffix + name.substring(dot));
    }
}
