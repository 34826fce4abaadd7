package io.iopctl.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Rows of text in aligned columns. */
public final class Table {
    private static final String GAP = "  ";
    private static final int TERMINAL_COLUMNS = 79;
    private static final int NARROWEST_FOLD = 20;

    private final List<List<String>> rows = new ArrayList<>();

    public Table row(Object... cells) {
        rows.add(Stream.of(cells).map(String::valueOf).toList());
        return this;
    }

    public List<String> lines() {
        return lines(Integer.MAX_VALUE);
    }

    /** As {@link #lines()}, with each row's last cell folded to fit a terminal. */
    public List<String> wrapped() {
        return lines(TERMINAL_COLUMNS);
    }

    private List<String> lines(int columns) {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : rows) {
            // A row's last cell runs on, and so does not widen its column.
            for (int column = 0; column < row.size() - 1; column++) {
                widths[column] = Math.max(widths[column], row.get(column).length());
            }
        }
        List<String> lines = new ArrayList<>();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < row.size() - 1; column++) {
                line.append(row.get(column))
                        .append(" ".repeat(widths[column] - row.get(column).length()))
                        .append(GAP);
            }
            lines.addAll(Prose.hanging(
                    line.toString(), row.get(row.size() - 1), Math.max(columns, line.length() + NARROWEST_FOLD)));
        }
        return lines;
    }
}
