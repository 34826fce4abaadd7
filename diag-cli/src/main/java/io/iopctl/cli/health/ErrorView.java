package io.iopctl.cli.health;

import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Prose;
import io.iopctl.cli.output.RegisterView;
import io.iopctl.driver.health.ErrorLog;
import io.iopctl.driver.health.ErrorReport;
import java.util.ArrayList;
import java.util.List;

/** Error logs as text and as JSON. */
public final class ErrorView {
    private ErrorView() {}

    public static Json json(ErrorReport report) {
        return Json.object()
                .put("errors", report.errorNames())
                .put("logs", report.logs().stream().map(ErrorView::json).toList())
                .put("notes", report.notes());
    }

    public static List<String> text(ErrorReport report) {
        List<String> lines = new ArrayList<>();
        for (ErrorLog log : report.logs()) {
            lines.add("%-26s %-12s %-10s  %s"
                    .formatted(
                            log.title(),
                            log.register().name(),
                            RegisterView.hex(log.register(), log.value()),
                            log.errors().isEmpty() ? "no errors" : "")
                    .stripTrailing());
            for (ErrorLog.Entry error : log.errors()) {
                String remarks = error.remarks().isEmpty() ? "" : " (" + String.join(", ", error.remarks()) + ")";
                lines.addAll(indented(error.field().name(), error.field().meaning() + remarks));
            }
            log.details().forEach((name, value) -> lines.addAll(indented(name, value)));
        }
        report.notes().forEach(note -> lines.addAll(Prose.hanging("note: ", note)));
        return lines;
    }

    private static List<String> indented(String name, String text) {
        return Prose.hanging("  %-24s ".formatted(name), text);
    }

    private static Json json(ErrorLog log) {
        Json details = Json.object();
        log.details().forEach(details::put);
        return Json.object()
                .put("title", log.title())
                .put("unit", log.register().unit())
                .put("register", log.register().name())
                .put("value", RegisterView.hex(log.register(), log.value()))
                .put(
                        "errors",
                        log.errors().stream()
                                .map(error -> Json.object()
                                        .put("name", error.field().name())
                                        .put("meaning", error.field().meaning())
                                        .put("grade", error.field().grade().label())
                                        .put("remarks", error.remarks()))
                                .toList())
                .put("details", details);
    }
}
