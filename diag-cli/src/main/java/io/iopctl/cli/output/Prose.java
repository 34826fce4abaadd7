package io.iopctl.cli.output;

import io.iopctl.internal.text.Hex;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Sentences on a terminal of 80 columns. */
public final class Prose {
    private static final int COLUMNS = 80;

    private Prose() {}

    /** Starts the text after {@code lead}, and indents the further lines as far. A word is never split. */
    public static List<String> hanging(String lead, String text) {
        return hanging(lead, text, COLUMNS);
    }

    static List<String> hanging(String lead, String text, int columns) {
        List<String> lines = new ArrayList<>();
        StringBuilder line = new StringBuilder(lead);
        for (String word : text.split(" ", -1)) {
            if (line.length() > lead.length() && line.length() + word.length() > columns) {
                lines.add(line.toString().stripTrailing());
                line = new StringBuilder(" ".repeat(lead.length()));
            }
            line.append(word).append(' ');
        }
        lines.add(line.toString().stripTrailing());
        return lines;
    }

    /** Bytes from a device as text that cannot steer a terminal: all but printable ASCII becomes {@code \xNN}. */
    public static String printable(String bytes) {
        return bytes.chars()
                .mapToObj(c -> c >= ' ' && c <= '~' ? Character.toString(c) : "\\x" + Hex.digits(c, 2))
                .collect(Collectors.joining());
    }
}
