package io.iopctl.cli.command;

import io.iopctl.error.CancelledException;
import io.iopctl.time.Clock;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options and the loop of a command that watches the board. */
public final class Polling {
    @Option(
            names = {"-i", "--interval"},
            paramLabel = "TIME",
            description = "Between two looks.")
    private @Nullable Duration interval;

    @Option(
            names = {"-n", "--count"},
            paramLabel = "N",
            description = "Stop after this many looks.")
    private long count = Long.MAX_VALUE;

    @Option(names = "--duration", paramLabel = "TIME", description = "Stop after this long. Default: at Ctrl-C.")
    private Duration duration = Duration.ofDays(3650);

    public void check() {
        Subcommand.requireSome("--count", count);
    }

    /** Looks at once, and then until a limit is reached. The action learns whether a look is the first. */
    public void run(Clock clock, Duration defaultInterval, Consumer<Boolean> look) {
        Duration pause = Objects.requireNonNullElse(interval, defaultInterval);
        Deadline end = Deadline.after(duration, clock);
        look.accept(true);
        for (long looks = 1; Long.compareUnsigned(looks, count) < 0 && !end.passed(); looks++) {
            Deadline.after(Collections.min(List.of(pause, end.remaining())), clock)
                    .sleep();
            CancelledException.throwIfInterrupted();
            look.accept(false);
        }
    }
}
