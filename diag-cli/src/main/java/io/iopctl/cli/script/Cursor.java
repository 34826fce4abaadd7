package io.iopctl.cli.script;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import java.util.function.Supplier;

/** Reads along one line. */
final class Cursor {
    static final char END = '\n';

    private static final String TYPOGRAPHIC = "‘’‚“”„«»‐‑‒–—−…";

    private final Place start;
    private final String text;
    private int position;
    private int depth;
    private int operators;

    Cursor(String file, int line, String text) {
        start = new Place(file, line, 0, text);
        this.text = text;
        if (text.length() > Limits.LINE_LENGTH) {
            throw start.mistake("the line is longer than " + Limits.LINE_LENGTH + " characters");
        }
    }

    /** Where the next word starts. */
    Place place() {
        skipSpace();
        return start.at(position);
    }

    /** The next character, even if it is a space. */
    char peek() {
        return position < text.length() ? text.charAt(position) : END;
    }

    char next() {
        char c = peek();
        position = Math.min(position + 1, text.length());
        return c;
    }

    void backTo(Place place) {
        position = place.column();
    }

    String since(Place place) {
        return text.substring(place.column(), position).strip();
    }

    String rest() {
        return text.substring(position);
    }

    boolean atEnd() {
        skipSpace();
        return peek() == END || peek() == '#';
    }

    boolean sees(String symbol) {
        skipSpace();
        return text.startsWith(symbol, position);
    }

    boolean take(String symbol) {
        skipSpace();
        return takeAdjacent(symbol);
    }

    boolean takeAdjacent(String symbol) {
        boolean found = text.startsWith(symbol, position);
        position += found ? symbol.length() : 0;
        return found;
    }

    void expect(String symbol) {
        if (!take(symbol)) {
            throw expected("'" + symbol + "'");
        }
    }

    void expectEnd() {
        if (!atEnd()) {
            throw expected("the end of the line");
        }
    }

    /** Letters, digits and underscores: a name or a number, or nothing. */
    String word() {
        skipSpace();
        int from = position;
        while (isWordPart(peek())) {
            position++;
        }
        return text.substring(from, position);
    }

    /** Everything up to the next space or comment. */
    String token() {
        Place from = place();
        while (!isSpace(peek()) && peek() != '#') {
            position++;
        }
        return since(from);
    }

    boolean takeKeyword(String keyword) {
        int before = position;
        if (word().equalsIgnoreCase(keyword)) {
            return true;
        }
        position = before;
        return false;
    }

    /** Takes the dot of {@code a.b}, but not those of {@code a..b}. */
    boolean takeDot() {
        return position + 1 < text.length() && isWordPart(text.charAt(position + 1)) && takeAdjacent(".");
    }

    <T> T nested(Supplier<T> part) {
        if (++depth > Limits.NESTING) {
            throw place().mistake("the expression is nested more than " + Limits.NESTING + " deep");
        }
        T parsed = part.get();
        depth--;
        return parsed;
    }

    void countOperator() {
        if (++operators > Limits.OPERATORS_IN_A_LINE) {
            throw place().mistake("the line has more than " + Limits.OPERATORS_IN_A_LINE + " operators");
        }
    }

    BadInputException expected(String what) {
        if (atEnd()) {
            return place().mistake("expected " + what + ", but the line ends");
        }
        Place at = place();
        if (TYPOGRAPHIC.indexOf(peek()) >= 0) {
            return at.mistake(
                    "'" + peek() + "' is a typographic character, as word processors put in; type the plain one");
        }
        if (Character.isISOControl(peek())) {
            return at.mistake("the control character " + Hex.of(peek(), 2) + " is no part of a script");
        }
        return at.mistake("expected " + what + ", not '" + token() + "'");
    }

    static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c);
    }

    private static boolean isWordPart(char c) {
        return Character.isLetterOrDigit(c) || c == '_';
    }

    private void skipSpace() {
        while (position < text.length() && isSpace(peek())) {
            position++;
        }
    }
}
