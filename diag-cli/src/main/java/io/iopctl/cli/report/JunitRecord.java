package io.iopctl.cli.report;

import io.iopctl.cli.selftest.Diagnosis;
import io.iopctl.cli.selftest.Measurement;
import io.iopctl.cli.selftest.Outcome;
import io.iopctl.cli.selftest.Tally;
import io.iopctl.cli.selftest.TestResult;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.stream.Collectors;

/** A record as the JUnit XML that CI servers read. It has a failure or an error unless the verdict is a pass. */
final class JunitRecord {
    private JunitRecord() {}

    static String of(RunRecord run) {
        int extra = run.caveat().isPresent() ? 1 : 0;
        // CI servers merge test cases of one class and name, and split a class at its dots.
        String suite = run.setup().plan().replaceFirst("\\.iop$", "").replace('.', '_') + "."
                + run.subject().serial().orElse(run.subject().device()).replace('.', '_');
        Markup xml = new Markup("<?xml version=\"1.0\" encoding=\"UTF-8\"?>")
                .open("testsuites")
                .text("\n");
        xml.open(
                        "testsuite",
                        "name",
                        suite,
                        "tests",
                        run.tests().size() + extra,
                        "failures",
                        run.count(Outcome.FAIL),
                        "errors",
                        run.count(Outcome.ERROR) + run.count(Outcome.ABORT) + extra,
                        "skipped",
                        run.count(Outcome.SKIP),
                        "time",
                        RunRecord.seconds(
                                run.tests().stream().map(Tally.Entry::time).reduce(Duration.ZERO, Duration::plus)),
                        "timestamp",
                        run.started().truncatedTo(ChronoUnit.SECONDS).toString().replace("Z", ""),
                        "hostname",
                        run.setup().station())
                .text("\n");
        xml.open("properties").text("\n");
        run.facts().forEach((name, value) -> xml.empty("property", "name", name, "value", value));
        xml.close();
        run.tests().forEach(entry -> testCase(xml, suite, entry));
        run.caveat()
                .ifPresent(caveat -> xml.open("testcase", "classname", suite, "name", "verdict", "time", 0)
                        .empty("error", "type", run.verdict().label(), "message", caveat)
                        .close());
        return xml.finish();
    }

    private static void testCase(Markup xml, String suite, Tally.Entry entry) {
        TestResult result = entry.result();
        xml.open("testcase", "classname", suite, "name", result.name(), "time", RunRecord.seconds(entry.time()));
        String detail = result.message()
                + result.diagnosis()
                        .map(found -> "\n" + RunRecord.describe(found))
                        .orElse("");
        switch (result.outcome()) {
            case FAIL ->
                xml.leaf(
                        "failure",
                        detail,
                        "type",
                        result.diagnosis().map(Diagnosis::kind).orElse("fail"),
                        "message",
                        result.message());
            case ERROR, ABORT ->
                xml.leaf("error", detail, "type", result.outcome().label(), "message", result.message());
            case SKIP -> xml.empty("skipped", "message", result.message());
            case PASS -> {}
        }
        if (!result.measurements().isEmpty()) {
            xml.leaf(
                    "system-out",
                    result.measurements().stream().map(Measurement::describe).collect(Collectors.joining("\n")));
        }
        xml.close();
    }
}
