package io.iopctl.cli.repl;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jline.reader.LineReader;
import org.jline.reader.impl.DefaultHighlighter;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStringBuilder;
import org.jline.utils.AttributedStyle;

/** Marks the words that are understood, so that a misspelt one stands out. The colours suit light and dark screens. */
final class Highlighting extends DefaultHighlighter {
    private static final Pattern WORD = Pattern.compile("#.*|\"[^\"]*\"?|[\\w.]+(:\\w*)?(-\\w+)*");

    private final Set<String> commands;
    private final Vocabulary vocabulary;
    private final Map<String, AttributedStyle> known = new HashMap<>();

    Highlighting(Set<String> commands, Vocabulary vocabulary) {
        this.commands = commands;
        this.vocabulary = vocabulary;
    }

    @Override
    public AttributedString highlight(LineReader reader, String line) {
        // The default marks a search hit and a selection, and spells out control characters.
        if (reader.getSearchTerm() != null
                || reader.getRegionActive() != LineReader.RegionType.NONE
                || line.matches("(?s).*[\\p{Cntrl}&&[^\\n]].*")) {
            return super.highlight(reader, line);
        }
        AttributedStringBuilder text = new AttributedStringBuilder();
        Matcher word = WORD.matcher(line);
        while (word.find()) {
            boolean first = line.substring(line.lastIndexOf('\n', word.start()) + 1, word.start())
                    .isBlank();
            text.append(line.substring(text.length(), word.start()));
            text.append(
                    word.group(),
                    first && commands.contains(word.group())
                            ? AttributedStyle.BOLD
                            : known.computeIfAbsent(word.group(), this::style));
        }
        return text.append(line.substring(text.length())).toAttributedString();
    }

    private AttributedStyle style(String word) {
        if (word.startsWith("#")) {
            return AttributedStyle.DEFAULT.faint();
        }
        if (word.startsWith("\"") || Character.isDigit(word.charAt(0))) {
            return AttributedStyle.DEFAULT.foreground(AttributedStyle.MAGENTA);
        }
        return vocabulary.isTarget(word)
                ? AttributedStyle.DEFAULT.foreground(AttributedStyle.CYAN)
                : AttributedStyle.DEFAULT;
    }
}
