package io.iopctl.internal.trace;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.UserFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** A trace file, read a line at a time so that its length costs no memory. */
final class TraceReader implements AutoCloseable {
    /** Editors and web pages turn a space into tabs, several spaces or no-break spaces. */
    private static final Pattern SPACING = Pattern.compile("\\h+");

    private final Path file;
    private final BufferedReader lines;
    private int number;

    /** One line after the header. The answer and the name may be empty. */
    record Event(int line, String request, String answer, String name) {
        String text() {
            return request + (name.isEmpty() ? "" : " (" + name + ")");
        }
    }

    TraceReader(Path file) {
        this.file = file;
        lines = UserFiles.openText(file, "trace");
    }

    TraceHeader header() {
        String[] first = nextLine().orElse("").split(" ", 2);
        if (!first[0].equals(TraceFormat.MAGIC) || first.length < 2) {
            throw new BadInputException(file + " is no trace: make one with --trace FILE");
        }
        if (!first[1].equals(TraceFormat.VERSION)) {
            throw error("this is trace format " + first[1] + ", and this iopctl reads format " + TraceFormat.VERSION);
        }
        Map<String, String> values = new HashMap<>();
        for (String line = headerLine(); !line.equals(TraceFormat.END_OF_HEADER); line = headerLine()) {
            String[] parts = line.split(" ", 2);
            values.put(parts[0], parts[parts.length - 1]);
        }
        try {
            return TraceHeader.parse(values);
        } catch (BadInputException | IllegalArgumentException e) {
            throw error("the trace is damaged: " + e.getMessage());
        }
    }

    Optional<Event> next() {
        return nextLine().map(line -> {
            int comment = line.indexOf(" #");
            String text = comment < 0 ? line : line.substring(0, comment).stripTrailing();
            int request = text.indexOf(' ') + 1;
            int answer = text.indexOf(TraceFormat.ANSWER);
            if (request == 0 || !Character.isDigit(text.charAt(0)) || (answer >= 0 && answer < request)) {
                throw error("the trace is damaged: expected a time and an access");
            }
            return new Event(
                    number,
                    text.substring(request, answer < 0 ? text.length() : answer),
                    answer < 0 ? "" : text.substring(answer + TraceFormat.ANSWER.length()),
                    comment < 0 ? "" : line.substring(comment + 2).strip());
        });
    }

    @Override
    public void close() {
        try {
            lines.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String headerLine() {
        return nextLine().orElseThrow(() -> error("the trace ends inside its header"));
    }

    /** Blank lines and comments are passed over, as people annotate their traces. */
    private Optional<String> nextLine() {
        try {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                number++;
                String text = SPACING.matcher(line).replaceAll(" ").strip();
                if (!text.isEmpty() && !text.startsWith("#")) {
                    return Optional.of(text);
                }
            }
            return Optional.empty();
        } catch (IOException e) {
            throw error("cannot read on: " + UserFiles.reason(e));
        }
    }

    private BadInputException error(String reason) {
        return BadInputException.at(file.toString(), number, reason);
    }
}
