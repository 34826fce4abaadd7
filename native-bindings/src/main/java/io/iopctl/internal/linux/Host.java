package io.iopctl.internal.linux;

import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.os.Kernel;
import io.iopctl.internal.os.ThisProcess;
import io.iopctl.internal.text.UserFiles;
import io.iopctl.pci.PciAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a machine keeps its PCI functions.
 *
 * @param imitation whether {@code sys} is an ordinary folder; then {@code dev} and {@code run} are inside it too
 * @param kernel asked only when a system call is needed
 */
public record Host(Path sys, Path dev, Path run, boolean imitation, Supplier<Kernel> kernel) {
    public static final Path SYS = Path.of("/sys");

    public static Host at(Path sys) {
        if (sys.equals(SYS) || isSysfs(sys)) {
            Path run = runBase(System::getenv, ThisProcess.userId().orElse(-1));
            return new Host(sys, Path.of("/dev"), run, false, Kernel::system);
        }
        Path run = chosenRunBase(System::getenv);
        return new Host(sys, sys.resolve("dev"), run == null ? sys.resolve("run") : run, true, Kernel::system);
    }

    public Path devices() {
        return sys.resolve("bus/pci/devices");
    }

    public Path driver(String name) {
        return sys.resolve("bus/pci/drivers").resolve(name);
    }

    /** The functions that have an entry in a folder, sorted. */
    public static List<PciAddress> addressesIn(Path folder) {
        if (!Files.exists(folder)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.flatMap(entry -> PciAddress.tryParse(String.valueOf(entry.getFileName())).stream())
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new DeviceException("cannot list " + folder + ": " + UserFiles.reason(e), e);
        }
    }

    static Path runBase(UnaryOperator<@Nullable String> environment, long user) {
        Path chosen = chosenRunBase(environment);
        if (chosen != null) {
            return chosen;
        }
        if (user == 0) {
            return Path.of("/run/iopctl");
        }
        String session = environment.apply("XDG_RUNTIME_DIR");
        return session == null || session.isEmpty()
                ? Path.of(System.getProperty("java.io.tmpdir"), "iopctl-" + user)
                : Path.of(session, "iopctl");
    }

    private static @Nullable Path chosenRunBase(UnaryOperator<@Nullable String> environment) {
        String chosen = environment.apply("IOPCTL_RUN_DIR");
        return chosen == null || chosen.isEmpty() ? null : Path.of(chosen);
    }

    /** A container may have the real one mounted elsewhere. */
    private static boolean isSysfs(Path folder) {
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(folder + " is not a folder, so it cannot stand for /sys");
        }
        try {
            return Files.getFileStore(folder).type().equals("sysfs");
        } catch (IOException notAMountPoint) {
            return false;
        }
    }
}
