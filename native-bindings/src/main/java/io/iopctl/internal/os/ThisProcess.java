package io.iopctl.internal.os;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;

/** What /proc says about this process. Loads nothing native. */
public final class ThisProcess {
    private ThisProcess() {}

    /** The effective user ID; empty where there is no /proc. */
    public static OptionalLong userId() {
        return number("status", "Uid:", 1);
    }

    public static boolean isRoot() {
        return userId().orElse(-1) == 0;
    }

    /** How many bytes may be locked; empty if there is no limit. */
    public static OptionalLong lockableBytes() {
        return number("limits", "Max locked memory", 0);
    }

    private static OptionalLong number(String file, String label, int column) {
        Optional<String> word = line(file, label).map(line -> line.split("\\s+", -1)[column]);
        return word.isPresent() && Character.isDigit(word.get().charAt(0))
                ? OptionalLong.of(Long.parseUnsignedLong(word.get()))
                : OptionalLong.empty();
    }

    private static Optional<String> line(String file, String label) {
        try {
            for (String line : Files.readAllLines(Path.of("/proc/self", file), StandardCharsets.ISO_8859_1)) {
                if (line.startsWith(label)) {
                    return Optional.of(line.substring(label.length()).strip());
                }
            }
            return Optional.empty();
        } catch (IOException noProc) {
            return Optional.empty();
        }
    }
}
