package io.iopctl.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs scripts for the tests, and reads their records. */
final class Scripts {
    static final Path PLANS = Iopctl.ROOT.resolve("scripts/manufacturing");

    private Scripts() {}

    static Iopctl.Result run(Iopctl iopctl, String options, String script) {
        return iopctl.run(
                "run " + (options.contains("-d ") ? "" : "-d emu ") + options, iopctl.write("plan.iop", script));
    }

    static List<JsonNode> tests(JsonNode record) {
        return Iopctl.elements(record.get("tests"));
    }

    /** Such as {@code first=pass}. */
    static List<String> outcomes(JsonNode record) {
        return tests(record).stream()
                .map(test ->
                        test.get("name").asText() + "=" + test.get("outcome").asText())
                .toList();
    }

    static String read(Path file) {
        try {
            return Files.exists(file) ? Files.readString(file) : "";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static JsonNode json(Path file) {
        return new Iopctl.Result(0, read(file), "").json();
    }
}
