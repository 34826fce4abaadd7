package io.iopctl.cli.session;

import io.iopctl.pci.sysfs.Sysfs;
import io.iopctl.time.Clock;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * The process's surroundings. Tests supply their own.
 *
 * @param rawOut standard output, for data that is not text
 * @param terminal whether a person is at both standard input and standard output
 */
public record Host(
        InputStream in,
        OutputStream rawOut,
        PrintWriter err,
        Map<String, String> environment,
        boolean terminal,
        Sysfs sysfs,
        Clock clock) {

    public static Host system(PrintWriter err) {
        return new Host(
                System.in,
                new FileOutputStream(FileDescriptor.out),
                err,
                System.getenv(),
                isTerminal(0) && isTerminal(1),
                Sysfs.system(),
                Clock.SYSTEM);
    }

    /** Where iopctl keeps what outlasts a run. It may not exist yet. */
    public Path stateFolder() {
        return variable("XDG_STATE_HOME")
                .map(Path::of)
                .filter(Path::isAbsolute)
                .orElseGet(() -> Path.of(variable("HOME").orElse(System.getProperty("user.home")), ".local", "state"))
                .resolve("iopctl");
    }

    /** A variable that is set and not empty. */
    public Optional<String> variable(String name) {
        return Optional.ofNullable(environment.get(name)).filter(value -> !value.isEmpty());
    }

    /** System.console() cannot tell: on some JDKs it exists for pipes too. */
    private static boolean isTerminal(int descriptor) {
        try {
            String file = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
                    .toString();
            return file.startsWith("/dev/pts/") || file.startsWith("/dev/tty") || file.equals("/dev/console");
        } catch (IOException e) {
            return false;
        }
    }
}
