package io.iopctl.firmware.image;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.UserFiles;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells a file's format from its content. In doubt it says text, so that a damaged HEX file is never taken as raw. */
final class Sniffer {
    static final int SAMPLE_BYTES = 8192;

    private static final Pattern RECORD = Pattern.compile("(?im)^\\h*(?:(:)|S\\d)\\p{XDigit}{8}");
    private static final Pattern STUMP = Pattern.compile("(?i)\\s*(?:(:)|S\\d)[\\p{Graph}\\s]*");
    /** A record that has lost its start of line, or its mark. */
    private static final Pattern FRAGMENT = Pattern.compile("(?i):00000001FF|\\A\\s*.?\\p{XDigit}{10,}\\s*\\z");

    private Sniffer() {}

    static ImageFormat formatOf(byte[] head) {
        if (Elf32.hasMagic(head)) {
            return ImageFormat.ELF;
        }
        String text = UserFiles.decode(head);
        Matcher stump = STUMP.matcher(text);
        return textFormat(text)
                .or(() -> textFormat(latin(head)))
                .orElseGet(() -> stump.matches() ? formatMarkedBy(stump) : ImageFormat.RAW);
    }

    /** Whether the text is UTF-16 or UTF-32, in which at least half the bytes of a record are zero. */
    static boolean isWide(byte[] head) {
        return textFormat(latin(head)).isEmpty() && latin(head).indexOf(0) >= 0;
    }

    /** Refuses a file whose start is no known format, but whose end or name says that it should have been. */
    static void refuseFalseRaw(String name, byte[] content) {
        int tailStart = Math.max(0, content.length - SAMPLE_BYTES) & -Integer.BYTES;
        byte[] tail = Arrays.copyOfRange(content, tailStart, content.length);
        String text = UserFiles.decode(tail);
        Optional<ImageFormat> likely = textFormat(text)
                .or(() -> textFormat(latin(tail)))
                .or(() -> ImageFormat.bySuffix(name).filter(format -> format != ImageFormat.RAW))
                .or(() -> Optional.of(ImageFormat.IHEX)
                        .filter(format -> FRAGMENT.matcher(text).find()));
        if (likely.isPresent()) {
            throw BadInputException.at(
                    name,
                    1,
                    "by its name or its end this is " + likely.get().title() + ", but it does not start like that."
                            + " If it is not damaged but raw data, pass --format raw");
        }
    }

    private static Optional<ImageFormat> textFormat(String text) {
        Matcher record = RECORD.matcher(text);
        return record.find() ? Optional.of(formatMarkedBy(record)) : Optional.empty();
    }

    private static ImageFormat formatMarkedBy(Matcher match) {
        return match.group(1) != null ? ImageFormat.IHEX : ImageFormat.SREC;
    }

    private static String latin(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }
}
