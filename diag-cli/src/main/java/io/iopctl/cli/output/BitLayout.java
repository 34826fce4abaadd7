package io.iopctl.cli.output;

import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import java.util.ArrayList;
import java.util.List;

/** Draws a register as a manual would, a byte to a row, so that names fit in 80 columns. */
public final class BitLayout {
    private static final int COLUMNS_PER_BIT = 9;
    private static final String INDENT = "  ";

    private BitLayout() {}

    /** A field's part of one row, or a run of bits in no known field. */
    private record Cell(int bits, String name) {
        int columns() {
            return bits * COLUMNS_PER_BIT - 1;
        }
    }

    /** Nothing for a register without a known field. */
    public static List<String> of(Register register) {
        List<String> lines = new ArrayList<>();
        for (int top = register.width() - 1; top > 0 && !register.knownFields().isEmpty(); top -= Byte.SIZE) {
            List<Cell> cells = cells(register, top);
            StringBuilder border = new StringBuilder(INDENT + "+");
            int bit = top;
            for (Cell cell : cells) {
                List<String> numbers = new ArrayList<>();
                for (int i = 0; i < cell.bits(); i++) {
                    numbers.add(centred(Integer.toString(bit--), COLUMNS_PER_BIT - 1, "-"));
                }
                border.append(String.join("-", numbers)).append('+');
            }
            lines.add(border.toString());
            lines.addAll(names(cells));
            if (top < Byte.SIZE) {
                lines.add(border.toString().replaceAll("[0-9]", "-"));
            }
        }
        return lines;
    }

    private static List<Cell> cells(Register register, int top) {
        List<Cell> cells = new ArrayList<>();
        for (int bit = top; bit > top - Byte.SIZE; bit--) {
            long mask = 1L << bit;
            String name = register.knownFields().stream()
                    .filter(field -> field.isSet(mask))
                    .map(Field::name)
                    .findFirst()
                    .orElse("");
            int last = cells.size() - 1;
            if (last >= 0 && cells.get(last).name().equals(name)) {
                cells.set(last, new Cell(cells.get(last).bits() + 1, name));
            } else {
                cells.add(new Cell(1, name));
            }
        }
        return cells;
    }

    private static List<String> names(List<Cell> cells) {
        int height = cells.stream().mapToInt(cell -> fold(cell).size()).max().orElseThrow();
        List<String> lines = new ArrayList<>();
        for (int line = 0; line < height; line++) {
            StringBuilder text = new StringBuilder(INDENT + "|");
            for (Cell cell : cells) {
                List<String> parts = fold(cell);
                text.append(centred(line < parts.size() ? parts.get(line) : "", cell.columns(), " "))
                        .append('|');
            }
            lines.add(text.toString());
        }
        return lines;
    }

    /** Breaks at an underscore where there is one. */
    private static List<String> fold(Cell cell) {
        List<String> parts = new ArrayList<>();
        String rest = cell.name();
        while (rest.length() > cell.columns()) {
            int underscore = rest.lastIndexOf('_', cell.columns());
            int end = underscore > 0 ? Math.min(underscore + 1, cell.columns()) : cell.columns();
            parts.add(rest.substring(0, end));
            rest = rest.substring(end);
        }
        parts.add(rest);
        return parts;
    }

    private static String centred(String text, int columns, String filler) {
        int spare = columns - text.length();
        return filler.repeat(spare / 2) + text + filler.repeat(spare - spare / 2);
    }
}
