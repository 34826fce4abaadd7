package io.iopctl.firmware.update;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What a journal's file says, and how it is spelt. docs/firmware.md has the format. */
record JournalText(Journal.Origin origin, Journal.State state, List<SavedBlock> blocks) {
    private static final String MAGIC = "iopctl-flash-journal ";
    private static final int FORMAT = 1;
    private static final String BLOCK = "block ";
    private static final String END = "end\n";
    private static final Pattern VERSION = Pattern.compile(MAGIC + "(\\d{1,9})\n");
    private static final Pattern HEAD = Pattern.compile(MAGIC + FORMAT
            + "\nstarted (.*)\nboard (.*)\nchip (.*)\nreach (\\d{1,12})"
            + "\nrest (\\p{XDigit}{64})\nstate (writing|restoring|finished)\n");

    /** A backup that travelled by way of Windows or git may have gained carriage returns. */
    static JournalText parse(String saved) throws IOException {
        String text = saved.replace("\r\n", "\n");
        Matcher version = VERSION.matcher(text);
        if (version.lookingAt() && Integer.parseInt(version.group(1)) > FORMAT) {
            throw new IOException(
                    "a newer iopctl wrote it in format " + version.group(1) + ", and this one reads format " + FORMAT);
        }
        Matcher head = HEAD.matcher(text);
        if (!head.lookingAt() || !text.endsWith("\n" + END)) {
            throw new IOException("it is damaged");
        }
        List<SavedBlock> blocks = new ArrayList<>();
        for (String line :
                text.substring(head.end(), text.length() - END.length()).lines().toList()) {
            blocks.add(SavedBlock.parse(line.replaceFirst("^" + BLOCK, "")));
        }
        return new JournalText(
                new Journal.Origin(
                        head.group(1), head.group(2), head.group(3), Long.parseLong(head.group(4)), head.group(5)),
                Journal.State.valueOf(head.group(6).toUpperCase(Locale.ROOT)),
                blocks);
    }

    String format() {
        return MAGIC + FORMAT + "\nstarted " + origin.started() + "\nboard " + origin.board() + "\nchip "
                + origin.chip()
                + "\nreach " + origin.reach() + "\nrest " + origin.rest()
                + "\nstate " + state.name().toLowerCase(Locale.ROOT) + "\n"
                + blocks.stream().map(saved -> BLOCK + saved.line() + "\n").collect(Collectors.joining())
                + END;
    }
}
