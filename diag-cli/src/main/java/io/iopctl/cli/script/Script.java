package io.iopctl.cli.script;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A parsed script. It holds its own variables, so it serves one board at a time.
 *
 * @param items what is outside any block, and the tests, in order
 * @param missing the parameters that have no default and were not given
 */
record Script(List<Item> items, List<Step> teardowns, List<String> parameters, List<String> missing) {
    /** What a line at the top of a script is for. */
    enum Role {
        /** {@code let} or {@code param}, which alone test nothing. */
        DECLARATION,
        /** {@code selftest}, whose tests are recorded one by one. */
        SELF_TEST,
        ACTION
    }

    /** Something at the top of a script. */
    sealed interface Item {}

    /** A line, or an {@code if} or {@code for}, outside any test. */
    record Line(Place place, Role role, Step step) implements Item {}

    /** A {@code test} block. */
    record TestBlock(Place place, String name, Optional<Function<Machine, Duration>> timeout, int retries, Step body)
            implements Item {
        void run(Machine machine) {
            machine.moveTo(place);
            if (timeout.isPresent()) {
                machine.within(timeout.get().apply(machine), body);
            } else {
                body.run(machine);
            }
        }
    }
}
