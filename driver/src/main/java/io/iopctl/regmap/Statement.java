package io.iopctl.regmap;

import io.iopctl.error.BadInputException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * One line of a register file: {@code keyword NAME key=value flag "text"  # comment}.
 *
 * @param settings by key in lower case; those left at {@code ?} are not here
 */
record Statement(
        String file,
        int line,
        Keyword keyword,
        String name,
        Map<String, String> settings,
        Set<Flag> flags,
        Optional<String> text) {

    private static final String QUOTES = "\"“”„";
    private static final Labels<Keyword> KEYWORDS = new Labels<>(Keyword.values());
    private static final Labels<Flag> FLAGS = new Labels<>(Flag.values());

    enum Keyword {
        FORMAT(),
        STAND_IN(),
        UNIT("space", "digits"),
        CONSTANT("value", "grade", "source"),
        REGISTER("offset", "width", "reset", "grade", "source"),
        FIELD("bits", "host", "core", "reset", "grade", "source"),
        VALUE();

        @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
        private final List<String> keys;

        Keyword(String... keys) {
            this.keys = List.of(keys);
        }
    }

    /** Returns nothing for a blank line or a comment. */
    static Optional<Statement> parse(String file, int line, String content) {
        try {
            return split(file, line, content);
        } catch (BadInputException e) {
            throw BadInputException.at(file, line, String.valueOf(e.getMessage()));
        }
    }

    Optional<String> setting(String key) {
        return Optional.ofNullable(settings.get(key));
    }

    /** Whether the line says anything about the hardware, rather than only naming or describing. */
    boolean statesFacts() {
        int remarks = (settings.containsKey("grade") ? 1 : 0) + (settings.containsKey("source") ? 1 : 0);
        return settings.size() > remarks || !flags.isEmpty();
    }

    BadInputException error(String reason) {
        return BadInputException.at(file, line, reason);
    }

    private static Optional<Statement> split(String file, int line, String content) {
        List<String> words = new ArrayList<>();
        Optional<String> text = quotedText(content, takeWords(content, words));
        if (words.isEmpty()) {
            if (text.isPresent()) {
                throw new BadInputException("quoted text belongs at the end of the line that it describes");
            }
            return Optional.empty();
        }
        Keyword keyword = KEYWORDS.parse(words.get(0))
                .orElseThrow(() -> new BadInputException("a line starts with unit, register, field, value, constant or"
                        + " format, not '" + shortened(words.get(0)) + "'"));
        if (keyword == Keyword.STAND_IN) {
            return Optional.of(new Statement(file, line, keyword, "", Map.of(), Set.of(), text));
        }
        if (words.size() < 2 || words.get(1).contains("=")) {
            throw new BadInputException("'" + Labels.of(keyword) + "' needs a name or number after it");
        }
        Statement statement =
                new Statement(file, line, keyword, words.get(1), new HashMap<>(), EnumSet.noneOf(Flag.class), text);
        for (int i = 2; i < words.size(); i++) {
            statement.take(words.get(i));
        }
        return Optional.of(statement);
    }

    private void take(String word) {
        int equals = word.indexOf('=');
        if (equals < 0) {
            flags.add(FLAGS.parse(word)
                    .filter(flag -> keyword == Keyword.REGISTER || keyword == Keyword.FIELD)
                    .orElseThrow(() -> new BadInputException("'" + shortened(word) + "' is neither key=value nor a"
                            + " flag; put a description in double quotes, or a comment after #")));
            return;
        }
        String key = word.substring(0, equals).toLowerCase(Locale.ROOT);
        String value = word.substring(equals + 1);
        if (!keyword.keys.contains(key)) {
            throw new BadInputException("a " + Labels.of(keyword) + " line has no key '" + shortened(key) + "'"
                    + (keyword.keys.isEmpty() ? "" : "; it takes " + String.join(", ", keyword.keys)));
        }
        if (value.isEmpty() || value.contains("=")) {
            throw new BadInputException(key + " needs a value, without quotes; write ? to leave it unknown");
        }
        if (!value.equals("?") && settings.put(key, value) != null) {
            throw new BadInputException(key + " is given twice");
        }
    }

    private static Optional<String> quotedText(String content, int start) {
        if (start == content.length() || content.charAt(start) == '#') {
            return Optional.empty();
        }
        int end = content.charAt(start) == '"' ? content.indexOf('"', start + 1) : indexOfQuote(content, start + 1);
        if (end < 0) {
            throw new BadInputException("the closing quote is missing");
        }
        String rest = content.substring(end + 1).strip();
        if (!rest.isEmpty() && !rest.startsWith("#")) {
            throw new BadInputException("the quoted description must come last, but '" + shortened(rest) + "' follows");
        }
        return Optional.of(content.substring(start + 1, end));
    }

    /**
     * Splits at white space, except around the {@code =} of a setting and the {@code :} of a bit range. Returns where
     * the words end: at a quote, a comment or the end.
     */
    private static int takeWords(String content, List<String> words) {
        char[] line = content.toCharArray();
        boolean continues = false;
        int at = 0;
        while (at < line.length && !endsWords(line[at])) {
            int end = endOfWord(line, at);
            if (end > at) {
                String word = content.substring(at, end);
                boolean joined = !words.isEmpty() && (continues || joins(line[at]));
                words.add(joined ? words.remove(words.size() - 1) + word : word);
                continues = joins(line[end - 1]);
            }
            at = Math.max(end, at + 1);
        }
        return at;
    }

    /** Every start of the command reads some thousand lines, so the usual characters are told at a glance. */
    private static int endOfWord(char[] line, int start) {
        int at = start;
        while (at < line.length
                && ((line[at] > '#' && line[at] <= '~')
                        || !(Character.isWhitespace(line[at]) || endsWords(line[at])))) {
            at++;
        }
        return at;
    }

    private static boolean endsWords(char c) {
        return c == '#' || c == '"' || (c > '~' && QUOTES.indexOf(c) >= 0);
    }

    private static boolean joins(char c) {
        return c == '=' || c == ':';
    }

    private static int indexOfQuote(String content, int from) {
        return IntStream.range(from, content.length())
                .filter(at -> QUOTES.indexOf(content.charAt(at)) >= 0)
                .findFirst()
                .orElse(-1);
    }

    /** A binary file passed by mistake must not flood the terminal. */
    private static String shortened(String word) {
        return (word.length() > 40 ? word.substring(0, 40) + "..." : word).replaceAll("\\p{Cntrl}", "?");
    }
}
