package io.iopctl.regmap;

import java.util.Locale;
import java.util.Optional;

/** How enum constants are spelt in register files. */
final class Labels {
    private Labels() {}

    static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    static <E extends Enum<E>> Optional<E> parse(E[] constants, String text) {
        for (E constant : constants) {
            if (constant.name().equalsIgnoreCase(text.replace('-', '_'))) {
                return Optional.of(constant);
            }
        }
        return Optional.empty();
    }
}
