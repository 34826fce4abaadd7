package io.iopctl.cli.output;

import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Where a command's result goes: data to standard output, as text or JSON, and remarks to standard error. */
public final class Output {
    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean json;
    private final boolean coloured;
    private final Optional<Consumer<Object>> capture;

    /** The colours in use, with their ANSI codes. */
    public enum Colour {
        RED(31),
        GREEN(32),
        YELLOW(33),
        MAGENTA(35);

        private final int code;

        Colour(int code) {
            this.code = code;
        }
    }

    /** With a capture, the result goes there as data, and nothing goes to standard output. */
    public Output(
            PrintWriter out, PrintWriter err, boolean json, boolean coloured, Optional<Consumer<Object>> capture) {
        this.capture = capture;
        this.out = out;
        this.err = err;
        this.json = json || capture.isPresent();
        this.coloured = coloured;
    }

    public boolean isJson() {
        return json;
    }

    public boolean isColoured() {
        return coloured;
    }

    /** Prints a result in whichever form was asked for. */
    public void report(Supplier<?> asJson, Supplier<List<String>> asText) {
        if (json) {
            json(asJson.get());
        } else {
            asText.get().forEach(out::println);
            out.flush();
        }
    }

    /** A result that is one line as text. */
    public void report(Json asJson, String asText) {
        report(() -> asJson, () -> List.of(asText));
    }

    /** A result that needs no words: success is silent, unless JSON was asked for. */
    public void done(Json asJson) {
        report(() -> asJson, List::of);
    }

    public void json(Object value) {
        capture.ifPresentOrElse(results -> results.accept(value), () -> Json.Printer.print(value, out));
        out.flush();
    }

    /** Text that is printed whatever the format, such as help. */
    public void print(String text) {
        capture.ifPresentOrElse(results -> results.accept(text), () -> out.print(text));
        out.flush();
    }

    /** The text of a file, which JSON carries as {@code text}. */
    public void document(String text) {
        report(() -> Json.object().put("text", text), () -> text.lines().toList());
    }

    /** A line of a result that is printed as it comes. JSON waits for the whole. */
    public void progress(String line) {
        if (!json) {
            print(line + "\n");
        }
    }

    public void note(String remark) {
        err.println("iopctl: " + remark);
        err.flush();
    }

    public String paint(String text, Colour colour) {
        return coloured ? "\033[" + colour.code + "m" + text + "\033[0m" : text;
    }
}
