package io.iopctl.emulator.internal.setup;

import io.iopctl.error.BadInputException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** The board keys that were given. The others have their defaults. */
public record BoardKeys(Map<Key, String> given) {
    public boolean express() {
        return is(Key.BUS, "pcie");
    }

    public Layout layout() {
        return is(Key.LAYOUT, "8k") ? Layout.CARD_8K : is(Key.LAYOUT, "2m") ? Layout.CARD_2M : Layout.BRINGUP;
    }

    public boolean windowsLocked() {
        return is(Key.WINDOWS, "locked");
    }

    public boolean queues() {
        return is(Key.QUEUES, "on");
    }

    public boolean firmware() {
        return is(Key.FIRMWARE, "on");
    }

    public FlashPart flash() {
        return FlashPart.valueOf(value(Key.FLASH).toUpperCase(Locale.ROOT));
    }

    public boolean realTiming() {
        return is(Key.TIMING, "real");
    }

    /** Whether the MSI-X capability has the ID that PCI assigns, rather than the one that the manual prints. */
    public boolean standardMsixId() {
        return is(Key.MSIX_ID, "0x11");
    }

    /** Every key with its value, in the form that users write. */
    public String text() {
        StringJoiner text = new StringJoiner(",");
        for (Key key : Key.values()) {
            text.add(key.label() + "=" + value(key));
        }
        return text.toString();
    }

    /** These keys, completed by those that a folder remembers. A contradiction is refused. */
    public BoardKeys completedBy(BoardKeys remembered, Path folder) {
        Map<Key, String> merged = new EnumMap<>(Key.class);
        merged.putAll(given);
        for (Map.Entry<Key, String> old : remembered.given.entrySet()) {
            String asked = merged.put(old.getKey(), old.getValue());
            if (asked != null && !asked.equals(old.getValue())) {
                String label = old.getKey().label();
                throw new BadInputException("the emulated board in " + folder + " has " + label + "=" + old.getValue()
                        + ", not " + label + "=" + asked + ": leave the key out, or name another folder");
            }
        }
        return new BoardKeys(merged);
    }

    private boolean is(Key key, String choice) {
        return value(key).equals(choice);
    }

    private String value(Key key) {
        return given.getOrDefault(key, key.choices().get(0));
    }
}
