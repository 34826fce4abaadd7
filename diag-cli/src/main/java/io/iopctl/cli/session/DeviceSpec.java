package io.iopctl.cli.session;

import io.iopctl.emulator.EmulatorOptions;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.trace.Replay;
import io.iopctl.pci.PciAddress;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

/** What {@code -d} names. Parsing one opens nothing. */
public sealed interface DeviceSpec {
    /** Which of the kernel's interfaces to use. */
    enum Route {
        SYSFS,
        VFIO,
        /** VFIO only if the function is already bound to it. */
        EITHER
    }

    /** A function of this machine. */
    record Live(PciAddress address, Route route) implements DeviceSpec {}

    /** A saved configuration space, or one of several in a file. */
    record Dump(Path file, Optional<PciAddress> address) implements DeviceSpec {}

    /** The emulated board. */
    record Emulated(EmulatorOptions options) implements DeviceSpec {}

    /** A recording, played back. */
    record Recording(Path file) implements DeviceSpec {}

    /** Whether the emulator's made-up facts apply by themselves. */
    default boolean usesStandIn() {
        return this instanceof Emulated
                || (this instanceof Recording replay
                        && Replay.recordedDevice(replay.file()).equals("emu"));
    }

    private static Path file(String text, String kind) {
        if (text.isEmpty()) {
            throw new BadInputException("name the file after " + kind + ":, as in " + kind + ":board.txt");
        }
        return Path.of(text);
    }

    static DeviceSpec parse(String text) {
        String[] parts = text.strip().split(":", 2);
        String rest = parts.length > 1 ? parts[1] : "";
        return switch (parts[0].toLowerCase(Locale.ROOT)) {
            case "emu" -> new Emulated(EmulatorOptions.parse(rest));
            case "sysfs" -> new Live(PciAddress.parse(rest), Route.SYSFS);
            case "vfio" -> new Live(PciAddress.parse(rest), Route.VFIO);
            case "replay" -> new Recording(file(rest, "replay"));
            case "dump" -> dump(rest);
            default ->
                new Live(
                        PciAddress.tryParse(text.strip())
                                .orElseThrow(
                                        () -> new BadInputException("'" + text + "' is no device: write 0000:03:00.0,"
                                                + " sysfs:ADDR, vfio:ADDR, dump:FILE[@ADDR], replay:FILE"
                                                + " or emu[:KEY=VALUE,...]")),
                        Route.EITHER);
        };
    }

    /** A file's name may hold an @ too, so only an address after the last one counts. */
    private static DeviceSpec dump(String text) {
        int at = text.lastIndexOf('@');
        Optional<PciAddress> address = at < 0 ? Optional.empty() : PciAddress.tryParse(text.substring(at + 1));
        return new Dump(file(address.isPresent() ? text.substring(0, at) : text, "dump"), address);
    }
}
