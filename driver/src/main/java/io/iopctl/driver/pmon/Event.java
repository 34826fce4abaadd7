package io.iopctl.driver.pmon;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.Internal;
import io.iopctl.internal.text.Numbers;
import io.iopctl.regmap.Constant;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.UnknownFactsException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Something to count (p757).
 *
 * @param source which of several like units supplies it
 * @param edges whether rising edges are counted, rather than the clocks during which it is high
 */
public record Event(int code, int source, boolean edges) {
    private static final String PREFIX = "EVENT_";

    /** The events that have a name, whether or not their code is known. An overlay adds more as EVENT_ constants. */
    public static Map<String, Constant> named(RegisterMap map) {
        Map<String, Constant> events = new LinkedHashMap<>();
        for (Constant constant : map.unit("pmon").constants()) {
            if (constant.name().startsWith(PREFIX)) {
                events.put(spelling(constant.name().substring(PREFIX.length())), constant);
            }
        }
        return events;
    }

    /**
     * The constant behind an event's name, in any spelling. Empty for a number.
     *
     * @hidden
     */
    @Internal
    public static Optional<Constant> constant(String text, RegisterMap map) {
        if (!text.isEmpty() && Character.isDigit(text.charAt(0))) {
            return Optional.empty();
        }
        Map<String, Constant> events = named(map);
        Constant constant = events.get(spelling(text));
        if (constant == null) {
            throw new BadInputException(
                    "there is no event '" + text + "'; give its code, or one of " + String.join(", ", events.keySet()));
        }
        return Optional.of(constant);
    }

    /** An event by its name, or by its code as a number. */
    public static Event parse(String text, int source, boolean edges, RegisterMap map) {
        Optional<Constant> constant = constant(text, map);
        UnknownFactsException.require("counting " + text, constant.stream().toList());
        long code = constant.map(Constant::value).orElseGet(() -> Numbers.parse(text));
        Register selection = map.unit("pmon").register("PMON_EVR0");
        selection.field("INC_EVENT").place(code);
        selection.field("INC_SOURCE").place(source);
        return new Event((int) code, source, edges);
    }

    private static String spelling(String name) {
        return name.toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
