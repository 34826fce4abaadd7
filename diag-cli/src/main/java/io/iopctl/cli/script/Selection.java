package io.iopctl.cli.script;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Suggestions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tests that {@code --only} chooses: by name with {@code *} for any text, or by a self-test's area. */
final class Selection implements Predicate<String> {
    private final List<Pattern> patterns = new ArrayList<>();

    /** A choice is a list with commas, unless it is a test's name as it stands. */
    Selection(List<String> choices, List<String> names) {
        for (String choice : choices) {
            for (String part : matchesAny(choice, names) ? new String[] {choice} : choice.split(",", -1)) {
                if (!matchesAny(part, names)) {
                    throw new BadInputException(
                            "the script has no test '" + part.strip() + "'" + Suggestions.hint(part, names));
                }
                patterns.add(pattern(part));
            }
        }
    }

    @Override
    public boolean test(String name) {
        return patterns.isEmpty()
                || patterns.stream().anyMatch(pattern -> pattern.matcher(name).matches());
    }

    private static boolean matchesAny(String choice, List<String> names) {
        return names.stream().anyMatch(pattern(choice).asMatchPredicate());
    }

    private static Pattern pattern(String choice) {
        String glob =
                Stream.of(choice.strip().split("\\*+", -1)).map(Pattern::quote).collect(Collectors.joining(".*"));
        return Pattern.compile(glob + "(\\.[a-z0-9-]+)?", Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
    }
}
