package io.iopctl.cli.script;

import io.iopctl.error.BadInputException;
import java.util.function.Supplier;

/**
 * A spot in a script.
 *
 * @param file empty for a line that was typed
 * @param column counted from 0
 */
record Place(String file, int line, int column, String text) {
    private static final int CONTEXT = 100;

    /** A fault in a script, already pointed out. */
    static final class Mistake extends BadInputException {
        private static final long serialVersionUID = 1L;

        private Mistake(String message) {
            super(message);
        }
    }

    Place at(int other) {
        return new Place(file, line, other, text);
    }

    /** The reason, then the line with a caret under the spot. */
    Mistake mistake(String reason) {
        int from = Math.max(0, column - CONTEXT);
        String shown = text.substring(from, Math.min(text.length(), column + CONTEXT));
        String where = file.isEmpty() ? "" : file + ":" + line + ":" + (column + 1) + ": ";
        return new Mistake(where + reason + "\n  " + shown.replaceAll("\\p{Cntrl}", " ") + "\n  "
                + " ".repeat(column - from) + "^");
    }

    /** Points here if a name or a number is refused. */
    <T> T blame(Supplier<T> action) {
        try {
            return action.get();
        } catch (Mistake e) {
            throw e;
        } catch (BadInputException e) {
            throw mistake(String.valueOf(e.getMessage()));
        }
    }

    /** For a record, which names a file without its folder. */
    @Override
    public String toString() {
        return file.isEmpty() ? "line " + line : file.substring(file.lastIndexOf('/') + 1) + ":" + line;
    }
}
