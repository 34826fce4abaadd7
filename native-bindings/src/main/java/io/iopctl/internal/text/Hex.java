package io.iopctl.internal.text;

import java.util.Locale;

/** Hexadecimal as the manual writes it: {@code 0x} and capital digits. */
public final class Hex {
    private Hex() {}

    public static String of(long value) {
        return of(value, 1);
    }

    public static String of(long value, int digits) {
        return "0x" + digits(value, digits);
    }

    /** A 32-bit word, taken as unsigned. */
    public static String word(int value) {
        return of(Integer.toUnsignedLong(value), 8);
    }

    /** At least {@code digits} digits, without the prefix. */
    public static String digits(long value, int digits) {
        String text = Long.toHexString(value).toUpperCase(Locale.ROOT);
        return "0".repeat(Math.max(0, digits - text.length())) + text;
    }
}
