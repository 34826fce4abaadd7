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

    enum Keyword {
        FORMAT(),
        STAND_IN(),
        UNIT("space", "digits"),
        CONSTANT("value", "grade", "source"),
        REGISTER("offset", "width", "reset", "grade", "source"),
        FIELD("bits", "host", "core", "reset", "grade", "source"),
        VALUE();

        private final String keys;

        Keyword(String... keys) {
            this.keys = String.join(" ", keys);
        }

        private List<String> keys() {
            return keys.isEmpty() ? List.of() : List.of(keys.split(" "));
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
        int stop = indexOfAny(content, QUOTES + "#", 0);
        Optional<String> text = quotedText(content, stop);
        List<String> words = words(content.substring(0, stop));
        if (words.isEmpty()) {
            if (text.isPresent()) {
                throw new BadInputException("quoted text belongs at the end of the line that it describes");
            }
            return Optional.empty();
        }
        Keyword keyword = Labels.parse(Keyword.values(), words.get(0))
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
        for (String word : words.subList(2, words.size())) {
            statement.take(word);
        }
        return Optional.of(statement);
    }

    private void take(String word) {
        int equals = word.indexOf('=');
        if (equals < 0) {
            flags.add(Labels.parse(Flag.values(), word)
                    .filter(flag -> keyword == Keyword.REGISTER || keyword == Keyword.FIELD)
                    .orElseThrow(() -> new BadInputException("'" + shortened(word) + "' is neither key=value nor a"
                            + " flag; put a description in double quotes, or a comment after #")));
            return;
        }
        String key = word.substring(0, equals).toLowerCase(Locale.ROOT);
        String value = word.substring(equals + 1);
        if (!keyword.keys().contains(key)) {
            throw new BadInputException("a " + Labels.of(keyword) + " line has no key '" + shortened(key) + "'"
                    + (keyword.keys().isEmpty() ? "" : "; it takes " + String.join(", ", keyword.keys())));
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
        int end = indexOfAny(content, content.charAt(start) == '"' ? "\"" : QUOTES, start + 1);
        if (end == content.length()) {
            throw new BadInputException("the closing quote is missing");
        }
        String rest = content.substring(end + 1).strip();
        if (!rest.isEmpty() && !rest.startsWith("#")) {
            throw new BadInputException("the quoted description must come last, but '" + shortened(rest) + "' follows");
        }
        return Optional.of(content.substring(start + 1, end));
    }

    /** Splits at white space, except around the {@code =} of a setting and the {@code :} of a bit range. */
    private static List<String> words(String content) {
        List<String> words = new ArrayList<>();
        StringBuilder word = new StringBuilder();
        boolean gap = false;
        for (int i = 0; i < content.length(); i++) {
            char c = content.charAt(i);
            if (Character.isWhitespace(c)) {
                gap = !word.isEmpty();
                continue;
            }
            if (gap && !joins(c) && !joins(word.charAt(word.length() - 1))) {
                words.add(word.toString());
                word.setLength(0);
            }
            gap = false;
            word.append(c);
        }
        if (!word.isEmpty()) {
            words.add(word.toString());
        }
        return words;
    }

    private static boolean joins(char c) {
        return c == '=' || c == ':';
    }

    private static int indexOfAny(String content, String wanted, int from) {
        int at = from;
        while (at < content.length() && wanted.indexOf(content.charAt(at)) < 0) {
            at++;
        }
        return at;
    }

    /** A binary file passed by mistake must not flood the terminal. */
    private static String shortened(String word) {
        return (word.length() > 40 ? word.substring(0, 40) + "..." : word).replaceAll("\\p{Cntrl}", "?");
    }
}
