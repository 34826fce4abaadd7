package io.iopctl.cli.command.register;

import io.iopctl.cli.output.Output;
import io.iopctl.driver.Location;
import io.iopctl.driver.Target;
import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.Fact;
import io.iopctl.regmap.Grade;
import java.util.stream.Stream;

/** How a value read from a location is shown. */
final class Locations {
    private Locations() {}

    /** A field's value has no leading zeros; a whole register's has all its digits. */
    static String hex(Location location, long value) {
        return location.field().isPresent() ? Hex.of(value) : location.width().hex(value);
    }

    /** A made-up fact is labelled wherever it is used. */
    static void noteStandIn(Target target, Output output) {
        if (target instanceof Target.Named named) {
            Stream<Fact> used =
                    Stream.concat(Stream.of(named.register()), named.field().map(named.register()::field).stream());
            if (used.anyMatch(fact -> fact.grade() == Grade.STAND_IN)) {
                output.note("the place of " + named + " is a stand-in, made up for the emulator");
            }
        }
    }
}
