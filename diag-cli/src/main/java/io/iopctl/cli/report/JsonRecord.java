package io.iopctl.cli.report;

import io.iopctl.cli.output.Json;
import io.iopctl.cli.selftest.Diagnosis;
import io.iopctl.cli.selftest.Measurement;
import io.iopctl.cli.selftest.Tally;
import io.iopctl.cli.selftest.TestResult;
import io.iopctl.internal.text.Hex;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/** A record as JSON, which holds everything. */
public final class JsonRecord {
    private JsonRecord() {}

    public static Json of(RunRecord run) {
        RunRecord.Setup setup = run.setup();
        Json parameters = Json.object();
        setup.parameters().forEach(parameters::put);
        return Json.object()
                .put("format", RunRecord.FORMAT)
                .put("verdict", run.verdict().label())
                .put("emulated", run.subject().emulated())
                .put("device", run.subject().device())
                .put("serial", run.subject().serial())
                .put("station", setup.station())
                .put("operator", setup.operator())
                .put("started", run.started().toString())
                .put("finished", run.finished().map(Instant::toString))
                .put("rounds", run.rounds())
                .put("tool_version", setup.toolVersion())
                .put("plan", setup.plan())
                .put("parameters", parameters)
                .put("scripts", inputs(setup.scripts()))
                .put("overlays", inputs(setup.overlays()))
                .put("tests", run.tests().stream().map(JsonRecord::test).toList());
    }

    public static Json of(Diagnosis diagnosis) {
        Json object = Json.object().put("kind", diagnosis.kind());
        diagnosis.place().forEach(object::put);
        diagnosis
                .sram()
                .filter(map -> !map.words().isEmpty())
                .ifPresent(map -> object.put(
                        "words",
                        map.words().entrySet().stream()
                                .map(word -> Json.object()
                                        .hex("address", word.getKey())
                                        .put("bits", Hex.word(word.getValue())))
                                .toList()));
        return object;
    }

    private static List<Json> inputs(List<RunRecord.Input> inputs) {
        return inputs.stream()
                .map(input -> Json.object().put("file", input.file()).put("sha256", input.sha256()))
                .toList();
    }

    private static Json test(Tally.Entry entry) {
        TestResult result = entry.result();
        return Json.object()
                .put("name", result.name())
                .put("outcome", result.outcome().label())
                .put("message", result.message())
                .put(
                        "measurements",
                        IntStream.range(0, entry.ranges().size())
                                .mapToObj(i -> measurement(
                                        result.measurements().get(i),
                                        entry.ranges().get(i)))
                                .toList())
                .put("diagnosis", result.diagnosis().map(JsonRecord::of))
                .put("seconds", RunRecord.seconds(entry.time()))
                .put("round", entry.round())
                .put("runs", entry.runs())
                .put("failures", entry.failures());
    }

    private static Json measurement(Measurement measurement, Tally.Range range) {
        return Json.object()
                .put("name", measurement.name())
                .put("value", unsigned(measurement.value()))
                .put("unit", measurement.unit())
                .put("min", unsigned(measurement.min()))
                .put("max", unsigned(measurement.max()))
                .put("result", measurement.outcome().label())
                .put("lowest", unsigned(range.lowest()))
                .put("highest", unsigned(range.highest()));
    }

    private static Optional<BigInteger> unsigned(OptionalLong value) {
        return value.stream().mapToObj(JsonRecord::unsigned).findFirst();
    }

    private static BigInteger unsigned(long value) {
        return new BigInteger(Long.toUnsignedString(value));
    }
}
