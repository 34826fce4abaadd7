package io.iopctl.regmap;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** How enum constants are spelt in register files. */
final class Labels<E extends Enum<E>> {
    private final Map<String, E> byLabel = new HashMap<>();

    Labels(E[] constants) {
        for (E constant : constants) {
            byLabel.put(of(constant), constant);
        }
    }

    static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    Optional<E> parse(String text) {
        E exact = byLabel.get(text);
        return Optional.ofNullable(
                exact != null
                        ? exact
                        : byLabel.get(text.toLowerCase(Locale.ROOT).replace('_', '-')));
    }
}
