package io.iopctl.emulator.internal.setup;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Suggestions;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that the text after {@code emu:} says. */
public record Setup(BoardKeys keys, Optional<Path> folder, List<Fault> faults) {
    private static final String FOLDER = "dir";
    private static final String FAULT = "fault";

    public static Setup parse(String text) {
        Map<Key, String> keys = new EnumMap<>(Key.class);
        Path folder = null;
        List<Fault> faults = new ArrayList<>();
        for (String item : text.split(",", -1)) {
            if (item.isBlank()) {
                continue;
            }
            String[] sides = item.split("=", 2);
            String name = sides[0].strip();
            String value = sides.length == 2 ? sides[1].strip() : "";
            if (name.equalsIgnoreCase(FAULT)) {
                faults.add(FaultParser.parse(value));
            } else if (name.equalsIgnoreCase(FOLDER)) {
                folder = once(FOLDER, folder, folderNamed(value));
            } else {
                Key key = Key.find(name).orElseThrow(() -> unknownKey(name));
                keys.put(key, once(key.label(), keys.get(key), key.choose(value)));
            }
        }
        Setup setup = new Setup(new BoardKeys(keys), Optional.ofNullable(folder), List.copyOf(faults));
        setup.checkFaultsFit(setup.keys());
        return setup;
    }

    /** Refuses a fault of a part that the board does not have. */
    public void checkFaultsFit(BoardKeys board) {
        for (Fault fault : faults) {
            if (!board.express() && (fault.kind() == FaultKind.LINK_WIDTH || fault.kind() == FaultKind.AER)) {
                throw new BadInputException("fault " + fault.kind().label() + " needs a board with bus=pcie");
            }
            // A folder may yet say which part it is.
            boolean partIsKnown = folder.isEmpty() || board.given().containsKey(Key.FLASH);
            int blocks = board.flash().blocks();
            if (fault.kind() == FaultKind.FLASH_LOCKED && partIsKnown && fault.number(0) >= blocks) {
                throw new BadInputException("fault flash-locked: this flash has blocks 0 to " + (blocks - 1));
            }
        }
    }

    private static <T> T once(String key, @Nullable T earlier, T value) {
        if (earlier != null && !earlier.equals(value)) {
            throw new BadInputException("emulator key " + key + " is given twice, as " + earlier + " and " + value);
        }
        return value;
    }

    private static Path folderNamed(String name) {
        if (name.isEmpty()) {
            throw new BadInputException("emulator key dir needs a folder, as in dir=board1");
        }
        // No shell expands a tilde in the middle of a word.
        String expanded = name.startsWith("~/") ? System.getProperty("user.home") + name.substring(1) : name;
        try {
            return Path.of(expanded);
        } catch (InvalidPathException e) {
            throw new BadInputException("emulator key dir: '" + name + "' is not a path: " + e.getReason(), e);
        }
    }

    private static BadInputException unknownKey(String name) {
        List<String> names = Stream.concat(Stream.of(Key.values()).map(Key::label), Stream.of(FOLDER, FAULT))
                .toList();
        // A bare value, as in emu:8k.
        String hint = Stream.of(Key.values())
                .filter(key -> key.choices().stream().anyMatch(name::equalsIgnoreCase))
                .map(key -> "; did you mean " + key.label() + "=" + name + "?")
                .findFirst()
                .orElse(Suggestions.hint(name, names));
        return new BadInputException(
                "the emulator has no key '" + name + "'; the keys are " + String.join(", ", names) + hint);
    }
}
