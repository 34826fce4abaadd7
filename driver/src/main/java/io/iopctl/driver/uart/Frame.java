package io.iopctl.driver.uart;

import io.iopctl.error.BadInputException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The shape of a character on the line. */
public record Frame(int dataBits, Parity parity, int stopBits) {
    public static final Frame USUAL = new Frame(8, Parity.NONE, 1);

    static final int FEWEST_DATA_BITS = 5;

    private static final Pattern SHORT_FORM = Pattern.compile("([0-9])-?([NOEMS])-?([0-9])");

    /** Mark and space are a parity bit that is always 1 or 0. */
    public enum Parity {
        NONE,
        ODD,
        EVEN,
        MARK,
        SPACE
    }

    public Frame {
        if (dataBits < FEWEST_DATA_BITS || dataBits > Byte.SIZE || stopBits < 1 || stopBits > 2) {
            throw new BadInputException(
                    "a frame has 5 to 8 data bits and 1 or 2 stop bits, not " + dataBits + " and " + stopBits);
        }
    }

    /** Reads the short form, such as {@code 8N1} or {@code 7e2}. */
    public static Frame parse(String text) {
        Matcher parts = SHORT_FORM.matcher(text.strip().toUpperCase(Locale.ROOT));
        if (!parts.matches()) {
            throw new BadInputException("'" + text + "' is no frame: give data bits, parity (N, O, E, M or S) and stop"
                    + " bits, as in 8N1");
        }
        Parity parity = Stream.of(Parity.values())
                .filter(each -> each.name().startsWith(parts.group(2)))
                .findFirst()
                .orElseThrow();
        return new Frame(Integer.parseInt(parts.group(1)), parity, Integer.parseInt(parts.group(3)));
    }

    /** The short form. */
    public String label() {
        return dataBits + parity.name().substring(0, 1) + stopBits;
    }
}
