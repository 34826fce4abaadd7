package io.iopctl.cli.station;

import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Output;
import io.iopctl.cli.report.JsonRecord;
import io.iopctl.cli.selftest.Diagnosis;
import io.iopctl.cli.selftest.Outcome;
import io.iopctl.cli.selftest.Tally;
import io.iopctl.cli.selftest.TestResult;
import io.iopctl.cli.session.DeviceSpec;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Host;
import io.iopctl.cli.session.Session;
import io.iopctl.emulator.FaultCatalog;
import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.error.DeviceException;
import io.iopctl.error.RefusedException;
import io.iopctl.time.ManualClock;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Proves a plan without hardware: runs it on emulated boards with one fault each, and lists those it ships. */
public final class FaultCoverage {
    private static final int FORMAT = 1;
    private static final int DEFAULT_SAMPLES = 3;
    private static final long DEFAULT_SEED = 1;

    private final Session session;
    private final Function<Session, Job> jobs;
    private final boolean strict;
    private final int samples;
    private final long seed;
    private final String healthy;

    /** The options of {@code run} that belong to this. */
    public static final class Options {
        @Option(
                names = "--fault-coverage",
                description = "Try it on emulated faults of every kind. Exits with 1 if it would ship one.")
        private boolean wanted;

        @Option(
                names = "--samples",
                paramLabel = "N",
                description = "Faults of each kind. Default: " + DEFAULT_SAMPLES + ".")
        private @Nullable Integer samples;

        @Option(names = "--seed", paramLabel = "N", description = "Chooses the faults. Default: " + DEFAULT_SEED + ".")
        private @Nullable Long seed;

        public boolean isWanted() {
            if (!wanted && (samples != null || seed != null)) {
                throw new BadInputException("--samples and --seed go with --fault-coverage");
            }
            return wanted;
        }
    }

    private record Trial(FaultSampler.Fault fault, Outcome verdict, List<TestResult> problems) {
        boolean isShipped() {
            return verdict == Outcome.PASS;
        }

        /** The repair goes by the first diagnosis. */
        Optional<Diagnosis> diagnosis() {
            return problems.stream()
                    .flatMap(result -> result.diagnosis().stream())
                    .findFirst();
        }

        boolean isLocated() {
            return diagnosis().filter(fault::isLocatedBy).isPresent();
        }

        Json json() {
            return Json.object()
                    .put("fault", fault.text())
                    .put("kind", fault.kind())
                    .put("verdict", verdict.label())
                    .put("caught_by", problems.stream().map(TestResult::name).findFirst())
                    .put("located", isLocated())
                    .put("diagnosis", diagnosis().map(JsonRecord::of));
        }
    }

    public FaultCoverage(Session session, Options options, StationOptions station, Function<Session, Job> jobs) {
        this.session = session;
        this.jobs = jobs;
        strict = station.strict;
        samples = Objects.requireNonNullElse(options.samples, DEFAULT_SAMPLES);
        seed = Objects.requireNonNullElse(options.seed, DEFAULT_SEED);
        List<String> named = session.options().devices();
        healthy = named.isEmpty() ? "emu" : named.get(0).strip();
        if (named.size() > 1
                || !(DeviceSpec.parse(healthy) instanceof DeviceSpec.Emulated)
                || Station.isKeptInFolder(healthy)) {
            throw new BadInputException(
                    "--fault-coverage makes its own boards: give no -d, or one emu device without dir");
        }
        if (station.hasMoreThanRules()) {
            throw new BadInputException(
                    "--fault-coverage tests no real board, so it takes no options for records or rounds");
        }
        if (samples < 1) {
            throw new BadInputException("--samples must be at least 1");
        }
    }

    /** Returns the exit code. */
    public int run() {
        requireHealthyPass();
        Output output = session.output();
        FaultSampler sampler = new FaultSampler(seed);
        List<Trial> trials = new ArrayList<>();
        for (FaultCatalog.Entry entry : FaultCatalog.all()) {
            List<Trial> ofKind =
                    sampler.sample(entry, samples).stream().map(this::trial).toList();
            output.progress(String.format(Locale.ROOT, "%-18s%s", entry.syntax().split(":", 2)[0], counts(ofKind)));
            trials.addAll(ofKind);
        }
        List<String> shipped = trials.stream()
                .filter(Trial::isShipped)
                .map(trial -> trial.fault().text())
                .toList();
        output.report(
                () -> Json.object()
                        .put("format", FORMAT)
                        .put("emulated", true)
                        .put("device", healthy)
                        .put("seed", seed)
                        .put("shipped", shipped)
                        .put("faults", trials.stream().map(Trial::json).toList()),
                () -> Stream.of(
                                Stream.of(""),
                                shipped.stream().map(fault -> "would ship: " + fault),
                                Stream.of("In all, " + counts(trials) + " (emulated boards, seed " + seed + ")"))
                        .flatMap(Function.identity())
                        .toList());
        return shipped.isEmpty() ? ExitCode.OK : ExitCode.FAILED;
    }

    private void requireHealthyPass() {
        Tally tally = runOn(healthy);
        if (tally.verdict() != Outcome.PASS) {
            throw new RefusedException(
                    "the script does not pass a healthy " + healthy + ", so its failures would prove nothing: "
                            + tally.results().stream()
                                    .filter(TestResult::isBad)
                                    .map(result -> result.name() + ": " + result.message())
                                    .findFirst()
                                    .orElse("no test ran"));
        }
    }

    private Trial trial(FaultSampler.Fault fault) {
        String separator = !healthy.contains(":") ? ":" : healthy.endsWith(":") ? "" : ",";
        Tally tally = runOn(healthy + separator + "fault=" + fault.text());
        return new Trial(
                fault,
                tally.verdict(),
                tally.results().stream().filter(TestResult::isBad).toList());
    }

    /** Time is simulated, so that timeouts cost nothing, and what the script prints is dropped. */
    private Tally runOn(String device) {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        Host host = new Host(
                InputStream.nullInputStream(),
                OutputStream.nullOutputStream(),
                nowhere,
                session.host().environment(),
                false,
                session.host().sysfs(),
                new ManualClock());
        Tally tally = new Tally(
                new Tally.Rules(strict, result -> result.diagnosis().isPresent()), host.clock(), (result, news) -> {});
        try (Session own = session.forDevice(device, host, nowhere)) {
            Job job = jobs.apply(own);
            job.open();
            job.round(tally);
        } catch (DeviceException e) {
            tally.add(TestResult.of("station", Outcome.ERROR, String.valueOf(e.getMessage())));
        }
        if (tally.verdict() == Outcome.ABORT) {
            throw new CancelledException();
        }
        return tally;
    }

    private static String counts(List<Trial> trials) {
        return trials.stream().filter(trial -> !trial.isShipped()).count() + " of " + trials.size() + " caught, "
                + trials.stream().filter(Trial::isLocated).count() + " located";
    }
}
