package io.iopctl.cli.session;

import io.iopctl.driver.config.Chip;
import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.error.IopException;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.dump.DumpFile;
import io.iopctl.pci.sysfs.Sysfs;
import java.util.List;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds and opens the functions of this machine and of dump files. */
final class Devices {
    private static final Logger LOG = LoggerFactory.getLogger(Devices.class);
    private static final String VFIO_DRIVER = "vfio-pci";

    private final Sysfs sysfs;

    Devices(Sysfs sysfs) {
        this.sysfs = sysfs;
    }

    /** The only recognised board. Never the emulator: a test must not pass because the board is missing. */
    DeviceSpec.Live onlyBoard() {
        List<PciAddress> boards =
                sysfs.functions().stream().filter(this::isRecognised).toList();
        if (boards.size() == 1) {
            return new DeviceSpec.Live(boards.get(0), DeviceSpec.Route.EITHER);
        }
        if (boards.isEmpty()) {
            throw new DeviceException("no 4138xx board was found. Name a function with -d ('iopctl list --all' shows"
                    + " them; recognising a card by its layout needs root), or try the emulator with -d emu");
        }
        throw new BadInputException("there are " + boards.size() + " boards; choose one with -d: "
                + boards.stream().map(PciAddress::toString).collect(Collectors.joining(", ")));
    }

    boolean isBoundToVfio(PciAddress address) {
        return sysfs.driverOf(address).filter(VFIO_DRIVER::equals).isPresent();
    }

    static List<PciFunction> all(DeviceSpec.Dump dump) {
        List<PciFunction> functions = DumpFile.read(dump.file());
        if (dump.address().isEmpty()) {
            return functions;
        }
        List<PciFunction> chosen = functions.stream()
                .filter(function -> function.address().equals(dump.address().get()))
                .toList();
        if (chosen.isEmpty()) {
            throw new BadInputException(
                    dump.file() + " has no function " + dump.address().get() + "; it has " + addresses(functions));
        }
        return chosen;
    }

    /** The dump's only function, or else its only board. */
    static PciFunction one(DeviceSpec.Dump dump) {
        List<PciFunction> functions = all(dump);
        List<PciFunction> candidates = functions.size() == 1
                ? functions
                : functions.stream().filter(Devices::isRecognised).toList();
        if (candidates.size() != 1) {
            throw new BadInputException(dump.file() + " holds " + functions.size() + " functions; choose one with dump:"
                    + dump.file() + "@ADDR from " + addresses(functions));
        }
        return candidates.get(0);
    }

    private boolean isRecognised(PciAddress address) {
        try (PciFunction function = sysfs.open(address)) {
            return isRecognised(function);
        } catch (IopException e) {
            LOG.debug("passed over {}: {}", address, e.getMessage());
            return false;
        }
    }

    private static boolean isRecognised(PciFunction function) {
        return Chip.recognise(new ConfigSpace(function.config())).isPresent();
    }

    private static String addresses(List<PciFunction> functions) {
        return functions.stream().map(function -> function.address().toString()).collect(Collectors.joining(", "));
    }
}
