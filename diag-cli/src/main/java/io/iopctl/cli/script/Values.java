package io.iopctl.cli.script;

import io.iopctl.cli.output.Json;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A value is an unsigned {@link Long}, a {@link String}, or a part of a command's result: an object or a list. */
final class Values {
    private Values() {}

    /** A part of a command's result as a value. What is absent is the empty text. */
    static Object of(Object data) {
        if (data instanceof Optional<?> optional) {
            return optional.map(Values::of).orElse("");
        }
        if (data instanceof Boolean truth) {
            return truth ? 1L : 0L;
        }
        if (data instanceof Number number) {
            return number.longValue();
        }
        if (data instanceof Collection<?> elements) {
            return new ArrayList<>(elements);
        }
        return data instanceof Json ? data : data.toString();
    }

    static long number(Object value) {
        Object plain = plain(value);
        return plain instanceof Long number ? number : Numbers.parse(plain.toString());
    }

    static String text(Object value) {
        Object plain = plain(value);
        return plain instanceof Long number ? Long.toUnsignedString(number) : plain.toString();
    }

    /** Results hold register values as "0x…" text, so a zero among those is false too. */
    static boolean isTrue(Object value) {
        if (value instanceof List<?> list) {
            return !list.isEmpty();
        }
        if (value instanceof Json object && object.find("value").isEmpty()) {
            return true;
        }
        return !text(value).matches("|0|0x0+");
    }

    static boolean equal(Object left, Object right) {
        return (plain(left) instanceof String a && plain(right) instanceof String b)
                ? a.equals(b)
                : number(left) == number(right);
    }

    static long length(Object value) {
        return value instanceof List<?> list
                ? list.size()
                : text(value).codePoints().count();
    }

    static Object member(Object value, String key) {
        if (!(value instanceof Json object)) {
            throw new BadInputException(describe(value) + " has no part '" + key + "'");
        }
        return of(object.find(key)
                .or(() -> object.find(key.toLowerCase(Locale.ROOT)))
                .or(() -> object.find(key.toUpperCase(Locale.ROOT)))
                .orElseThrow(() -> new BadInputException(
                        "the result has no '" + key + "'; the command with --json shows what it has")));
    }

    /** The elements of a text are its character codes. */
    static Object element(Object value, Object index) {
        if (value instanceof Json) {
            return member(value, text(index));
        }
        List<?> list = value instanceof List<?> elements
                ? elements
                : text(value).codePoints().boxed().toList();
        long position = number(index);
        if (position < 0 || position >= list.size()) {
            throw new BadInputException(describe(value) + " has no element " + text(index));
        }
        return of(list.get((int) position));
    }

    /** For a message. */
    static String describe(Object value) {
        if (value instanceof Long number) {
            return (number >= 0 && number < 256) ? number.toString() : Hex.of(number);
        }
        if (value instanceof List<?> list) {
            return "a list of " + list.size();
        }
        return value instanceof Json object
                ? object.find("value").map(Values::of).map(Values::describe).orElse("a command's result")
                : "\"" + value + "\"";
    }

    /** A result with a {@code value}, such as that of peek, stands for it. */
    private static Object plain(Object value) {
        Object plain = value instanceof Json object
                ? object.find("value").map(Values::of).orElse(value)
                : value;
        if (plain instanceof Json || plain instanceof List<?>) {
            throw new BadInputException(describe(value) + " is no number or text; pick a part with .KEY or [INDEX]");
        }
        return plain;
    }
}
