package io.iopctl.cli.station;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.function.Consumer;

/** Hands on whole lines, so that what boards print at the same time is not mixed. */
final class LineWriter extends Writer {
    private final Consumer<String> lines;
    private final StringBuilder line = new StringBuilder();

    private LineWriter(Consumer<String> lines) {
        this.lines = lines;
    }

    static PrintWriter to(Consumer<String> lines) {
        return new PrintWriter(new LineWriter(lines));
    }

    @Override
    public void write(char[] characters, int offset, int length) {
        for (int i = offset; i < offset + length; i++) {
            if (characters[i] == '\n') {
                lines.accept(line.toString());
                line.setLength(0);
            } else {
                line.append(characters[i]);
            }
        }
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
}
