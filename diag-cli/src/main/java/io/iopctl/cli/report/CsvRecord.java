package io.iopctl.cli.report;

import io.iopctl.cli.selftest.Measurement;
import io.iopctl.cli.selftest.Tally;
import io.iopctl.cli.selftest.TestResult;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A record as a table with a row for each measurement. Each row stands alone, so files can be joined. */
final class CsvRecord {
    /** Without it, Excel takes the file for the local code page. */
    private static final String BYTE_ORDER_MARK = "\uFEFF";

    private static final List<String> TEST_COLUMNS = List.of("test", "outcome", "message", "diagnosis");
    private static final List<String> MEASUREMENT_COLUMNS =
            List.of("measurement", "value", "unit", "min", "max", "result", "lowest", "highest");
    private static final Pattern FORMULA = Pattern.compile("\\s*[=+\\-@]|[\\t\\r]");
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

    private CsvRecord() {}

    static String of(RunRecord run) {
        Map<String, String> facts = run.facts();
        List<String> noMeasurement = Collections.nCopies(MEASUREMENT_COLUMNS.size(), "");
        StringBuilder csv =
                new StringBuilder(BYTE_ORDER_MARK).append(row(TEST_COLUMNS, MEASUREMENT_COLUMNS, facts.keySet()));
        int headerLength = csv.length();
        for (Tally.Entry entry : run.tests()) {
            TestResult result = entry.result();
            List<String> test = List.of(
                    result.name(),
                    result.outcome().label(),
                    result.message(),
                    result.diagnosis().map(RunRecord::describe).orElse(""));
            for (int i = 0; i < result.measurements().size(); i++) {
                csv.append(row(
                        test, cells(result.measurements().get(i), entry.ranges().get(i)), facts.values()));
            }
            // The table must show why a board failed, even if no number does.
            if (result.measurements().isEmpty() && result.isBad()) {
                csv.append(row(test, noMeasurement, facts.values()));
            }
        }
        if (csv.length() == headerLength) {
            csv.append(row(Collections.nCopies(TEST_COLUMNS.size(), ""), noMeasurement, facts.values()));
        }
        return csv.toString();
    }

    private static List<String> cells(Measurement measurement, Tally.Range range) {
        return List.of(
                measurement.name(),
                Long.toUnsignedString(measurement.value()),
                measurement.unit(),
                RunRecord.limit(measurement.min()),
                RunRecord.limit(measurement.max()),
                measurement.outcome().label(),
                Long.toUnsignedString(range.lowest()),
                Long.toUnsignedString(range.highest()));
    }

    private static String row(List<String> test, List<String> measurement, Collection<String> facts) {
        return Stream.of(test, measurement, facts)
                .flatMap(Collection::stream)
                .map(CsvRecord::cell)
                .collect(Collectors.joining(",", "", "\r\n"));
    }

    /** An apostrophe keeps a spreadsheet from running text as a formula. */
    private static String cell(String text) {
        String inert = FORMULA.matcher(text).lookingAt() ? "'" + text : text;
        return NEEDS_QUOTES.matcher(inert).find() ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
    }
}
