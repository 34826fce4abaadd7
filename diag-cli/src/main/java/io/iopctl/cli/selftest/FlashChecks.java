package io.iopctl.cli.selftest;

import java.util.List;
import picocli.CommandLine.Command;

/** The flash. */
final class FlashChecks {
    private FlashChecks() {}

    /** What the user allows these tests to touch. */
    @Command
    static final class Options {}

    static List<Check> all() {
        return List.of();
    }
}
