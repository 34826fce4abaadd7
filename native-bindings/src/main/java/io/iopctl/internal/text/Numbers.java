package io.iopctl.internal.text;

import io.iopctl.error.BadInputException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Unsigned 64-bit numbers, sizes and times, in the forms that every command and file accepts. */
public final class Numbers {
    private static final Pattern SIZE = Pattern.compile("([0-9]+) ?([kmg])(?:ib|b)?");
    private static final Pattern TIME = Pattern.compile("([0-9]+(?:\\.[0-9]+)?) ?(ns|us|µs|ms|s|min|m|h)");
    private static final Duration LONGEST_TIME = Duration.ofDays(3650);
    private static final String SIZE_UNITS = "kmg";

    private Numbers() {}

    /** Accepts {@code 31}, {@code 0x1F}, {@code 1Fh}, {@code 0b101}, {@code 0x20_0000}, {@code 4K} and {@code 1MiB}. */
    public static long parse(String text) {
        String plain = text.strip().toLowerCase(Locale.ROOT).replace("_", "");
        if (plain.startsWith("0x")) {
            return inRadix(text, plain.substring(2), 16, 0);
        }
        if (plain.endsWith("h")) {
            return inRadix(text, plain.substring(0, plain.length() - 1), 16, 0);
        }
        if (plain.startsWith("0b") && allDigits(plain.substring(2), 2)) {
            return inRadix(text, plain.substring(2), 2, 0);
        }
        if (allDigits(plain, 10)) {
            return decimal(text, plain, 0);
        }
        Matcher size = SIZE.matcher(plain);
        if (size.matches()) {
            return decimal(text, size.group(1), 10 * (SIZE_UNITS.indexOf(size.group(2)) + 1));
        }
        if (allDigits(plain, 16)) {
            throw new BadInputException("'" + text + "' is ambiguous: write 0x" + text.strip() + " for hexadecimal");
        }
        throw notANumber(text);
    }

    /** As {@link #parse(String)}, for a number that must lie in {@code min..max}. */
    public static int parse(String what, String text, int min, int max) {
        long value = parse(text);
        if (value < min || value > max) {
            throw new BadInputException(what + " must be from " + min + " to " + max + ", not " + text);
        }
        return (int) value;
    }

    /** Accepts {@code 100ms}, {@code 1.5s}, {@code 20us}, {@code 10min}, {@code 2h} and {@code 0}. */
    public static Duration parseTime(String text) {
        String plain = text.strip().toLowerCase(Locale.ROOT).replace("_", "");
        if (plain.equals("0")) {
            return Duration.ZERO;
        }
        Matcher time = TIME.matcher(plain);
        if (!time.matches()) {
            throw new BadInputException("'" + text + "' is not a time: write it with a unit, as in 100ms, 2s or 10min");
        }
        TimeUnit unit = switch (time.group(2)) {
            case "ns" -> TimeUnit.NANOSECONDS;
            case "us", "µs" -> TimeUnit.MICROSECONDS;
            case "ms" -> TimeUnit.MILLISECONDS;
            case "s" -> TimeUnit.SECONDS;
            case "h" -> TimeUnit.HOURS;
            default -> TimeUnit.MINUTES;
        };
        BigDecimal nanos = new BigDecimal(time.group(1)).multiply(BigDecimal.valueOf(unit.toNanos(1)));
        if (nanos.compareTo(BigDecimal.valueOf(LONGEST_TIME.toNanos())) > 0) {
            throw new BadInputException("'" + text + "' is longer than ten years");
        }
        return Duration.ofNanos(nanos.longValue());
    }

    /** A size in the largest unit that divides it: {@code 8 KiB}, {@code 100 bytes}. */
    public static String size(long bytes) {
        for (int unit = SIZE_UNITS.length(); unit > 0; unit--) {
            if (bytes != 0 && Long.numberOfTrailingZeros(bytes) >= 10 * unit) {
                return (bytes >>> (10 * unit)) + " " + Character.toUpperCase(SIZE_UNITS.charAt(unit - 1)) + "iB";
            }
        }
        return Long.toUnsignedString(bytes) + (bytes == 1 ? " byte" : " bytes");
    }

    /** A time in a form that {@link #parseTime} reads. */
    public static String time(Duration time) {
        long micros = time.toNanos() / 1000;
        if (micros % 1_000_000 == 0) {
            return micros / 1_000_000 + "s";
        }
        return micros % 1000 == 0 ? micros / 1000 + "ms" : micros + "us";
    }

    private static long decimal(String text, String digits, int shift) {
        if (digits.length() > 1 && digits.startsWith("0")) {
            throw new BadInputException(
                    "'" + text + "' is ambiguous: drop the leading zero for decimal, or start with 0x for hexadecimal");
        }
        return inRadix(text, digits, 10, shift);
    }

    private static long inRadix(String text, String digits, int radix, int shift) {
        if (!allDigits(digits, radix)) {
            throw notANumber(text);
        }
        try {
            long value = Long.parseUnsignedLong(digits, radix);
            if (Long.numberOfLeadingZeros(value) < shift) {
                throw new NumberFormatException();
            }
            return value << shift;
        } catch (NumberFormatException e) {
            throw new BadInputException("'" + text + "' does not fit in 64 bits", e);
        }
    }

    private static boolean allDigits(String text, int radix) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 'z' || Character.digit(text.charAt(i), radix) < 0) {
                return false;
            }
        }
        return !text.isEmpty();
    }

    private static BadInputException notANumber(String text) {
        return new BadInputException("'" + text + "' is not a number: write it as 31, 0x1F, 1Fh, 0b11111 or 4K");
    }
}
