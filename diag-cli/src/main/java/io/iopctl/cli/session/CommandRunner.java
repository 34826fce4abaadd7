package io.iopctl.cli.session;

import java.util.List;
import java.util.Optional;

/** Runs the commands of the command line inside an open session, for the REPL and for scripts. */
public interface CommandRunner {
    /**
     * A command's result as data.
     *
     * @param json what it would print with {@code --json}: a {@link io.iopctl.cli.output.Json}, a list, or nothing
     */
    record Captured(int exitCode, Optional<Object> json) {}

    /** The words that a command can start with. */
    List<String> names();

    /**
     * Parses a command without running it.
     *
     * @throws BadInputException if the command, an option or an argument is wrong
     */
    void check(List<String> words);

    /**
     * Runs a command, which prints its own result. A borrowed window is back when it returns.
     *
     * @return its exit code
     * @throws IopException if it was refused or failed
     */
    int run(List<String> words);

    /** As {@link #run}, but keeps the result instead of printing it. */
    Captured capture(List<String> words);
}
