package io.iopctl.cli.script;

import io.iopctl.error.BadInputException;
import java.util.ArrayList;
import java.util.List;

/** Parses quoted text and the words of a command, both of which may have {@code ${…}} or {@code $(…)} in them. */
final class TextParser {
    private static final String QUOTES = "\"“”„";
    private static final String SINGLE_QUOTES = "'‘’";
    private static final String ESCAPED = "\"\\$";
    private static final String DASHES = "‐‑‒–—−";

    private final Cursor line;
    private final Names names;

    TextParser(Cursor line, Names names) {
        this.line = line;
        this.names = names;
    }

    boolean seesQuote() {
        return !line.atEnd() && (QUOTES + SINGLE_QUOTES).indexOf(line.peek()) >= 0;
    }

    Expression quoted(String what) {
        if (!seesQuote()) {
            throw line.expected(what + " in quotes");
        }
        Parts parts = new Parts();
        quotedInto(parts);
        return parts.joined();
    }

    /** Quoted text that is needed before the script runs. */
    String literal(String what) {
        Place at = line.place();
        if (quoted(what) instanceof Expression.Literal text && !text.literal().isBlank()) {
            return text.literal();
        }
        throw at.mistake(what + " must be plain text, and not empty");
    }

    /** The rest of the line, as echo prints it. */
    Expression sentence() {
        Parts parts = new Parts();
        for (String gap = ""; !line.atEnd(); gap = " ") {
            parts.plain.append(gap);
            parts.add(word(Cursor.END));
        }
        return parts.joined();
    }

    /** A command that has been checked, up to a closing character. */
    List<Expression> command(char closer) {
        Place at = line.place();
        if (!names.isCommand(line.word())) {
            String name = line.since(at);
            throw at.mistake("there is no command '" + name + "'" + names.hintForLine(name));
        }
        List<Expression> words = new ArrayList<>(List.of(new Expression.Literal(Names.key(line.since(at)))));
        while (!line.atEnd() && line.peek() != closer) {
            if (DASHES.indexOf(line.peek()) >= 0) {
                throw line.expected("an option");
            }
            words.add(word(closer));
        }
        return at.blame(() -> {
            names.checkCommand(words);
            return words;
        });
    }

    private Expression word(char closer) {
        Parts parts = new Parts();
        char previous = '=';
        while (!Cursor.isSpace(line.peek()) && line.peek() != closer) {
            char c = line.peek();
            // An apostrophe inside a word opens nothing.
            if (QUOTES.indexOf(c) >= 0 || (previous == '=' && SINGLE_QUOTES.indexOf(c) >= 0)) {
                quotedInto(parts);
            } else if (!substitution(parts)) {
                parts.plain.append(line.next());
            }
            previous = c;
        }
        return parts.joined();
    }

    /** Typographic quotes work as quotes, except between plain ones, where they are text. */
    private void quotedInto(Parts parts) {
        Place at = line.place();
        char opener = line.next();
        boolean verbatim = SINGLE_QUOTES.indexOf(opener) >= 0;
        String family = verbatim ? SINGLE_QUOTES : QUOTES;
        String closers =
                opener == family.charAt(0) && line.rest().indexOf(opener) >= 0 ? String.valueOf(opener) : family;
        while (closers.indexOf(line.peek()) < 0) {
            if (line.peek() == Cursor.END) {
                throw at.mistake("this quote is never closed");
            }
            if (verbatim) {
                parts.plain.append(line.next());
            } else if (!substitution(parts)) {
                char c = line.next();
                parts.plain.append(c == '\\' && ESCAPED.indexOf(line.peek()) >= 0 ? line.next() : c);
            }
        }
        line.next();
    }

    private boolean substitution(Parts parts) {
        if (line.peek() != '$' || !(line.sees("${") || line.sees("$("))) {
            return false;
        }
        parts.add(new ExpressionParser(line, names).substitution());
        return true;
    }

    private static final class Parts {
        private final List<Expression> parts = new ArrayList<>();
        private final StringBuilder plain = new StringBuilder();

        void add(Expression part) {
            parts.add(new Expression.Literal(plain.toString()));
            parts.add(part);
            plain.setLength(0);
        }

        Expression joined() {
            Expression last = new Expression.Literal(plain.toString());
            if (parts.isEmpty()) {
                return last;
            }
            parts.add(last);
            return machine -> {
                StringBuilder text = new StringBuilder();
                for (Expression part : parts) {
                    if (text.append(part.text(machine)).length() > Limits.TEXT_LENGTH) {
                        throw new BadInputException("the text is longer than " + Limits.TEXT_LENGTH + " characters");
                    }
                }
                return text.toString();
            };
        }
    }
}
