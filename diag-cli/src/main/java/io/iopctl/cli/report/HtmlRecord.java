package io.iopctl.cli.report;

import io.iopctl.cli.selftest.Diagnosis;
import io.iopctl.cli.selftest.Measurement;
import io.iopctl.cli.selftest.Tally;
import io.iopctl.cli.selftest.TestResult;
import java.util.function.DoubleToLongFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A record as one page, which needs no other file and runs no script. */
final class HtmlRecord {
    private static final String STYLE = """
            body { font: 15px/1.45 system-ui, sans-serif; color: #1c2128; max-width: 68rem; margin: 2rem auto; }
            body { padding: 0 1rem; }
            h1 { margin-bottom: .2rem; } h2 { margin: 1.8rem 0 .4rem; font-size: 1.15rem; }
            table { border-collapse: collapse; width: 100%; }
            th, td { text-align: left; vertical-align: top; padding: .25rem .6rem; border-bottom: 1px solid #d8dee4; }
            td { overflow-wrap: break-word; } .long { overflow-wrap: anywhere; }
            .number { text-align: right; font-variant-numeric: tabular-nums; }
            .pass { color: #116329; } .skip { color: #7d5a00; } .fail, .error, .abort { color: #b3151d; }
            .notice { background: #fff4ce; padding: .5rem .8rem; }
            code { display: block; color: #57606a; }
            svg { max-width: 100%; font: 11px monospace; }
            .good { fill: #dff3e3; stroke: #fff; } .bad { fill: #cf222e; } .mark { fill: #116329; }
            """;
    private static final int GAUGE_WIDTH = 160;
    private static final int GAUGE_HEIGHT = 14;
    private static final int GAUGE_MARGIN = 20;

    private final RunRecord run;
    private final Markup page = new Markup("<!DOCTYPE html>");

    private HtmlRecord(RunRecord run) {
        this.run = run;
    }

    static String of(RunRecord run) {
        return new HtmlRecord(run).render();
    }

    private String render() {
        String title = run.verdict() + ": "
                + run.subject().serial().orElse(run.subject().device());
        page.open("html", "lang", "en")
                .open("head")
                .empty("meta", "charset", "utf-8")
                .empty("meta", "name", "viewport", "content", "width=device-width")
                .empty(
                        "meta",
                        "http-equiv",
                        "Content-Security-Policy",
                        "content",
                        "default-src 'none'; style-src 'unsafe-inline'")
                .leaf("title", title)
                .leaf("style", STYLE)
                .close();
        page.open("body")
                .leaf("h1", title, "class", run.verdict().label())
                .leaf("p", run.setup().plan() + ": " + run.counts());
        run.caveat().ifPresent(caveat -> page.leaf("p", "Note: " + caveat + ".", "class", "notice"));
        if (run.subject().emulated()) {
            page.leaf("p", "This board was emulated. No hardware was tested.", "class", "notice");
        }
        tests("Problems", entry -> entry.result().isBad());
        for (Tally.Entry entry : run.tests()) {
            entry.result().diagnosis().flatMap(Diagnosis::sram).ifPresent(map -> {
                page.leaf("h2", "Failing SRAM bits, from " + entry.result().name());
                SramPicture.draw(map, page);
            });
        }
        measurements();
        tests("Tests", entry -> true);
        page.leaf("h2", "Record").open("table");
        run.facts()
                .forEach((name, value) -> page.open("tr")
                        .leaf("th", name.replace('_', ' '))
                        .leaf("td", value, "class", "long")
                        .close());
        return page.finish();
    }

    private void tests(String heading, Predicate<Tally.Entry> shown) {
        if (run.tests().stream().noneMatch(shown)) {
            return;
        }
        table(heading, "Outcome", "Test", "Finding")
                .leaf("th", "Seconds", "class", "number")
                .close();
        run.tests().stream().filter(shown).forEach(entry -> {
            TestResult result = entry.result();
            page.open("tr")
                    .leaf("th", result.outcome(), "class", result.outcome().label())
                    .leaf("td", result.name());
            page.open("td", "class", "long").text(result.message());
            result.diagnosis().ifPresent(found -> page.leaf("code", RunRecord.describe(found)));
            if (entry.runs() > 1 && entry.failures() > 0) {
                page.leaf(
                        "code",
                        entry.failures() + " of " + entry.runs() + " runs were bad; this is round " + entry.round());
            }
            page.close()
                    .leaf("td", RunRecord.seconds(entry.time()), "class", "number")
                    .close();
        });
        page.close();
    }

    private void measurements() {
        if (run.tests().stream().allMatch(entry -> entry.ranges().isEmpty())) {
            return;
        }
        table("Measurements", "Test", "Name");
        Stream.of("Min", "Value", "Max").forEach(column -> page.leaf("th", column, "class", "number"));
        page.leaf("th", "Unit").leaf("th", "Against the limits").close();
        for (Tally.Entry entry : run.tests()) {
            for (int i = 0; i < entry.ranges().size(); i++) {
                measurement(
                        entry.result().name(),
                        entry.result().measurements().get(i),
                        entry.ranges().get(i));
            }
        }
        page.close();
    }

    private void measurement(String test, Measurement measurement, Tally.Range range) {
        page.open("tr").leaf("td", test).leaf("td", measurement.name());
        page.leaf("td", RunRecord.limit(measurement.min()), "class", "number");
        page.open("td", "class", "number " + measurement.outcome().label())
                .text(Long.toUnsignedString(measurement.value()));
        if (range.lowest() != range.highest()) {
            page.leaf("code", Long.toUnsignedString(range.lowest()) + " to " + Long.toUnsignedString(range.highest()));
        }
        page.close()
                .leaf("td", RunRecord.limit(measurement.max()), "class", "number")
                .leaf("td", measurement.unit())
                .open("td");
        if (measurement.min().isPresent() || measurement.max().isPresent()) {
            gauge(measurement);
            page.leaf(
                    "span",
                    measurement.outcome().label(),
                    "class",
                    measurement.outcome().label());
        }
        page.close().close();
    }

    /** The allowed band, which runs off the side that has no limit, and a mark for the value. */
    private void gauge(Measurement measurement) {
        double value = real(measurement.value());
        double min = real(measurement.min().orElse(measurement.value()));
        double max = real(measurement.max().orElse(measurement.value()));
        double from = Math.min(value, Math.min(min, max));
        double span = Math.max(value, Math.max(min, max)) - from;
        DoubleToLongFunction x = at ->
                Math.round(GAUGE_MARGIN + (GAUGE_WIDTH - 2 * GAUGE_MARGIN) * (span == 0 ? 0.5 : (at - from) / span));
        long left = measurement.min().isPresent() ? x.applyAsLong(min) - 4 : 0;
        long right = measurement.max().isPresent() ? x.applyAsLong(max) + 4 : GAUGE_WIDTH;
        page.open("svg", "width", GAUGE_WIDTH, "height", GAUGE_HEIGHT, "aria-hidden", true)
                .empty("rect", "width", GAUGE_WIDTH, "y", GAUGE_HEIGHT / 2, "height", 1, "fill", "#afb8c1")
                .empty(
                        "rect",
                        "x",
                        left,
                        "y",
                        2,
                        "width",
                        Math.max(0, right - left),
                        "height",
                        GAUGE_HEIGHT - 4,
                        "fill",
                        "#a6e0b4")
                .empty(
                        "rect",
                        "x",
                        x.applyAsLong(value) - 2,
                        "width",
                        4,
                        "height",
                        GAUGE_HEIGHT,
                        "class",
                        measurement.isWithinLimits() ? "mark" : "bad")
                .close();
    }

    /** Leaves the table and its first row open. */
    private Markup table(String heading, String... columns) {
        page.leaf("h2", heading).open("table").open("tr");
        Stream.of(columns).forEach(column -> page.leaf("th", column));
        return page;
    }

    private static double real(long unsigned) {
        return Double.parseDouble(Long.toUnsignedString(unsigned));
    }
}
