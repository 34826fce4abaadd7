package io.iopctl.cli.command;

import io.iopctl.cli.output.Output;
import io.iopctl.cli.output.OutputFile;
import io.iopctl.error.BadInputException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where a command saves bytes: a file, standard output for {@code -}, or nowhere if the user named none. */
public final class Destination implements AutoCloseable {
    private final Optional<OutputFile> file;
    private final boolean standardOutput;

    /** Refuses a bad name now, so that it costs no access to the board. */
    public Destination(@Nullable Path named, Output output) {
        standardOutput = named != null && ByteFiles.isStandardStream(named);
        if (standardOutput && output.isJson()) {
            throw new BadInputException("the data and the JSON cannot both go to standard output; name a file, not -");
        }
        file = Optional.ofNullable(standardOutput ? Path.of("/dev/stdout") : named)
                .map(OutputFile::prepare);
    }

    public void write(byte[] content) {
        file.ifPresent(target -> target.write(content));
    }

    /** Prints a command's report, unless it would get mixed up with the data. */
    public void unlessStandardOutput(Runnable report) {
        if (!standardOutput) {
            report.run();
        }
    }

    @Override
    public void close() {
        file.ifPresent(OutputFile::close);
    }
}
