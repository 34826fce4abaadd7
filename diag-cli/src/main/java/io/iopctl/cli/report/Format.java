package io.iopctl.cli.report;

import java.nio.charset.StandardCharsets;

/** The kinds of file that a record can be written as. */
public enum Format {
    JSON,
    JUNIT,
    CSV,
    HTML;

    public byte[] render(RunRecord run) {
        String text = switch (this) {
            case JSON -> JsonRecord.of(run).text();
            case JUNIT -> JunitRecord.of(run);
            case CSV -> CsvRecord.of(run);
            case HTML -> HtmlRecord.of(run);
        };
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
