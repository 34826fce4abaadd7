package io.iopctl.cli.station;

import io.iopctl.cli.report.Format;
import io.iopctl.cli.selftest.Tally;
import io.iopctl.error.BadInputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How {@code run} and {@code selftest} are judged, repeated and recorded. */
public final class StationOptions {
    @Option(names = "--all", description = "Test every recognised board, in parallel. Repeating -d does so too.")
    boolean all;

    @Option(names = "--strict", description = "Count a skipped test as failed.")
    boolean strict;

    @Option(names = "--fail-fast", description = "Run no more tests after a failure or an error.")
    boolean failFast;

    @Option(names = "--repeat", paramLabel = "N", description = "Run N rounds.")
    @Nullable
    Long repeat;

    @Option(names = "--duration", paramLabel = "TIME", description = "Start rounds until this time is up, as in 12h.")
    @Nullable
    Duration duration;

    @Option(names = "--junit", paramLabel = "FILE", description = "Keep the record as JUnit XML.")
    @Nullable
    Path junit;

    @Option(names = "--csv", paramLabel = "FILE", description = "Keep it as a table of measurements.")
    @Nullable
    Path csv;

    @Option(names = "--html", paramLabel = "FILE", description = "Keep it as a web page.")
    @Nullable
    Path html;

    @Option(names = "--json-file", paramLabel = "FILE", description = "Keep it as --json prints it.")
    @Nullable
    Path json;

    @Option(names = "--serial", paramLabel = "TEXT", description = "For the record. Default: SN in the board's VPD.")
    @Nullable
    String serial;

    @Option(names = "--station", paramLabel = "TEXT", description = "For the record. Default: the host's name.")
    @Nullable
    String station;

    @Option(names = "--operator", paramLabel = "TEXT", description = "For the record. Default: the user's name.")
    @Nullable
    String operator;

    /** Whether any option is given that makes sense only for a whole run. */
    public boolean anyGiven() {
        return strict || failFast || hasMoreThanRules();
    }

    boolean hasMoreThanRules() {
        return all
                || Stream.of(repeat, duration, junit, csv, html, json, serial, station, operator)
                        .anyMatch(Objects::nonNull);
    }

    Tally.Rules rules() {
        return new Tally.Rules(strict, result -> failFast && result.isBad());
    }

    long mostRounds() {
        if (repeat != null && repeat < 1) {
            throw new BadInputException("--repeat must be at least 1");
        }
        return repeat != null ? repeat : duration != null ? Long.MAX_VALUE : 1;
    }

    Map<Format, Path> files() {
        Map<Format, Path> files = new EnumMap<>(Format.class);
        files.compute(Format.JSON, (format, none) -> json);
        files.compute(Format.JUNIT, (format, none) -> junit);
        files.compute(Format.CSV, (format, none) -> csv);
        files.compute(Format.HTML, (format, none) -> html);
        return files;
    }
}
