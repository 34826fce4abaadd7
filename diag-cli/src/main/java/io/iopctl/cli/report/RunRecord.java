package io.iopctl.cli.report;

import io.iopctl.cli.selftest.Diagnosis;
import io.iopctl.cli.selftest.Outcome;
import io.iopctl.cli.selftest.Tally;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One board's run. The console, the exit code and every file come from this.
 *
 * @param finished empty while the run goes on, and so in what a killed run leaves behind
 * @param verdict never a pass until the run has finished
 */
public record RunRecord(
        Subject subject,
        Setup setup,
        Instant started,
        Optional<Instant> finished,
        long rounds,
        Outcome verdict,
        List<Tally.Entry> tests) {
    /** The version of all four formats. */
    static final int FORMAT = 1;

    /** The board under test. */
    public record Subject(String device, Optional<String> serial, boolean emulated) {}

    /** A file that the run depended on. */
    public record Input(String file, String sha256) {}

    /**
     * Who ran what.
     *
     * @param plan the script's name, or {@code selftest}
     */
    public record Setup(
            String plan,
            String station,
            String operator,
            String toolVersion,
            List<Input> scripts,
            List<Input> overlays,
            Map<String, String> parameters) {}

    public long count(Outcome outcome) {
        return tests.stream().filter(test -> test.result().outcome() == outcome).count();
    }

    /** Such as {@code 12 pass, 1 fail}. */
    public String counts() {
        String counts = Stream.of(Outcome.values())
                .filter(outcome -> count(outcome) > 0)
                .map(outcome -> count(outcome) + " " + outcome.label())
                .collect(Collectors.joining(", "));
        return (counts.isEmpty() ? "no test ran" : counts) + (rounds > 1 ? " in " + rounds + " rounds" : "");
    }

    /** What a verdict means that no single test accounts for. */
    Optional<String> caveat() {
        if (finished.isEmpty()) {
            return Optional.of("the run did not finish: it is still going, or it was killed");
        }
        if (verdict == Outcome.ABORT && count(Outcome.ABORT) == 0) {
            return Optional.of("the run was interrupted");
        }
        return verdict == Outcome.SKIP ? Optional.of("no test ran, so this is no pass") : Optional.empty();
    }

    /** The heading of the formats that have no structure for it. */
    Map<String, String> facts() {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("format", Integer.toString(FORMAT));
        facts.put("verdict", verdict.label());
        facts.put("serial", subject.serial().orElse(""));
        facts.put("device", subject.device());
        facts.put("emulated", Boolean.toString(subject.emulated()));
        facts.put("station", setup.station());
        facts.put("operator", setup.operator());
        facts.put("started", started.toString());
        facts.put("finished", finished.map(Instant::toString).orElse(""));
        facts.put("rounds", Long.toString(rounds));
        facts.put("tool_version", setup.toolVersion());
        facts.put("plan", setup.plan());
        facts.put("parameters", pairs(setup.parameters()));
        facts.put("scripts", hashes(setup.scripts()));
        facts.put("overlays", hashes(setup.overlays()));
        return facts;
    }

    /** Such as {@code sram-stuck address=0x50 bit=4}. */
    public static String describe(Diagnosis diagnosis) {
        return (diagnosis.kind() + " " + pairs(diagnosis.place())).strip();
    }

    static String limit(OptionalLong limit) {
        return limit.isPresent() ? Long.toUnsignedString(limit.getAsLong()) : "";
    }

    static BigDecimal seconds(Duration time) {
        return BigDecimal.valueOf(time.toMillis(), 3);
    }

    private static String pairs(Map<String, ?> pairs) {
        return pairs.entrySet().stream()
                .map(pair -> pair.getKey() + "=" + pair.getValue())
                .collect(Collectors.joining(" "));
    }

    private static String hashes(List<Input> inputs) {
        return inputs.stream().map(input -> input.sha256() + " " + input.file()).collect(Collectors.joining("; "));
    }
}
