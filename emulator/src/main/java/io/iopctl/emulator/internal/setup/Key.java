package io.iopctl.emulator.internal.setup;

import io.iopctl.error.BadInputException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The keys that describe a board. A folder remembers them. */
public enum Key {
    BUS("bus", "pcie pcix"),
    LAYOUT("layout", "bringup 8k 2m"),
    WINDOWS("windows", "writable locked"),
    QUEUES("queues", "on off"),
    FIRMWARE("firmware", "on off"),
    FLASH("flash", "intel16 intel8 amd16 amd8"),
    TIMING("timing", "instant real"),
    MSIX_ID("msix-id", "0x11 0x0D");

    private final String label;
    private final String choices;

    Key(String label, String choices) {
        this.label = label;
        this.choices = choices;
    }

    static Optional<Key> find(String label) {
        return Stream.of(values())
                .filter(key -> key.label.equalsIgnoreCase(label))
                .findFirst();
    }

    String label() {
        return label;
    }

    /** The default comes first. */
    List<String> choices() {
        return List.of(choices.split(" ", -1));
    }

    /** The choice that the user meant, in its own spelling. */
    String choose(String typed) {
        for (String choice : choices()) {
            if (choice.equalsIgnoreCase(typed)) {
                return choice;
            }
        }
        throw new BadInputException(
                "emulator key " + label + " is one of " + String.join(", ", choices()) + ", not '" + typed + "'");
    }
}
