package io.iopctl.cli.selftest;

import io.iopctl.driver.Board;
import io.iopctl.driver.config.CapabilityList;
import io.iopctl.driver.config.Chip;
import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.driver.config.Express;
import io.iopctl.driver.config.PowerManagement;
import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.error.DeviceException;
import io.iopctl.error.UnavailableException;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Configuration space, the link, and the bus errors that the board has logged. */
final class PciChecks {
    private static final Unit AER = RegisterMap.standardPci().unit("ecap_aer");
    private static final List<String> ERROR_LOGS = List.of("UNCOR_STATUS", "COR_STATUS");
    /** Enumeration and stray reads cause these on healthy cards. */
    private static final Set<String> HOST_MADE = Set.of("UNSUPPORTED_REQUEST", "COMPLETER_ABORT", "ADVISORY_NONFATAL");

    private static final int PROPER_ACCESSES = 3;

    private PciChecks() {}

    static List<Check> first() {
        return List.of(
                Check.reading("pci.identity", PciChecks::identity),
                Check.reading("pci.capabilities", PciChecks::capabilities),
                Check.reading("pci.power", PciChecks::power),
                Check.reading("pci.link", PciChecks::link),
                Check.reading("pci.errors", PciChecks::oldErrors),
                Check.writing("pci.errors-clear", PciChecks::clearErrors));
    }

    static List<Check> last() {
        return List.of(Check.writing("pci.errors-after", PciChecks::newErrors));
    }

    private static String identity(Probe probe) {
        Board board = probe.board();
        Chip chip = board.chip().orElseThrow();
        if (chip.evidence() == Chip.Evidence.ASSUMED) {
            throw new UnavailableException("nothing but --assume-4138xx says that this is a 4138xx");
        }
        return board.config().header().ids() + " on " + chip.hostInterface().label() + ", recognised by "
                + chip.evidence().label();
    }

    private static String capabilities(Probe probe) {
        ConfigSpace config = probe.board().config();
        CapabilityList list = config.capabilities();
        if (config.region().size()
                < RegisterMap.standardPci().unit("pci").constant("LEGACY_SIZE").value()) {
            throw new UnavailableException(
                    "only " + config.region().size() + " bytes of configuration space can be read");
        }
        if (!list.notes().isEmpty() || list.entries().isEmpty()) {
            throw new CheckFailure(
                    list.notes().isEmpty() ? "no capability is listed" : String.join("; ", list.notes()));
        }
        probe.measure("capabilities", list.entries().size(), "");
        return list.entries().size() + " capabilities, in lists that end properly";
    }

    private static String power(Probe probe) {
        PowerManagement power = probe.board()
                .config()
                .powerManagement()
                .orElseThrow(() -> new UnavailableException("no power management capability can be read"));
        if (!power.isAwake()) {
            throw new DeviceException("the board is asleep in " + power.state() + ", and cannot be tested");
        }
        return "awake in " + power.state();
    }

    private static String link(Probe probe) {
        Express link = probe.board()
                .config()
                .express()
                .orElseThrow(() -> new UnavailableException("there is no PCI Express link"));
        probe.measure("width", link.width(), "lanes");
        if (link.width() < link.widthCapable()) {
            throw new CheckFailure(
                    "the link trained at x" + link.width() + " of x" + link.widthCapable()
                            + ": a lane is bad, or the slot is narrower",
                    Diagnosis.of("link-width").with("width", link.width()));
        }
        return "x" + link.width() + " at " + link.speed();
    }

    /** Working cards carry old corrected errors, so those are only recorded. */
    private static String oldErrors(Probe probe) {
        List<Field> logged = logged(probe);
        probe.measure("logged", logged.size(), "");
        failOn(
                logged.stream()
                        .filter(error -> error.register().equals("UNCOR_STATUS"))
                        .toList(),
                "are logged");
        return logged.isEmpty() ? "no error is logged" : "only harmless errors are logged: " + names(logged);
    }

    private static String clearErrors(Probe probe) {
        probe.dependsOn("pci.errors");
        logged(probe);
        clear(probe);
        failOn(logged(probe), "came back after being cleared");
        List<Field> recurring = afterProperAccess(probe);
        for (int again = 1; again < PROPER_ACCESSES; again++) {
            recurring.retainAll(afterProperAccess(probe));
        }
        failOnAny(recurring, "follow each read of OISR");
        return "the error logs are clear";
    }

    /** No host is to blame for an error that a proper access causes every time. */
    private static List<Field> afterProperAccess(Probe probe) {
        clear(probe);
        probe.board().mu().host().status();
        return logged(probe);
    }

    private static void clear(Probe probe) {
        for (String name : ERROR_LOGS) {
            RegisterHandle log = probe.board().config().handle(AER.register(name));
            log.write(log.read());
        }
    }

    private static String newErrors(Probe probe) {
        probe.dependsOn("pci.errors");
        failOn(logged(probe), "arose during the test");
        return "the test caused no link error";
    }

    private static List<Field> logged(Probe probe) {
        ConfigSpace config = probe.board().config();
        if (config.capability(AER.name()).isEmpty()) {
            throw new UnavailableException("there is no advanced error reporting to read");
        }
        List<Field> errors = new ArrayList<>();
        for (String name : ERROR_LOGS) {
            long value = config.handle(AER.register(name)).read();
            AER.register(name).fields().stream()
                    .filter(field -> field.isSet(value))
                    .forEach(errors::add);
        }
        return errors;
    }

    private static void failOn(List<Field> errors, String how) {
        failOnAny(
                errors.stream()
                        .filter(error -> !HOST_MADE.contains(error.name()))
                        .toList(),
                how);
    }

    private static void failOnAny(List<Field> real, String how) {
        if (!real.isEmpty()) {
            throw new CheckFailure(
                    "link errors " + how + ": " + names(real),
                    Diagnosis.of("aer")
                            .with("bit", real.get(0).lsb())
                            .with("error", real.get(0).name()));
        }
    }

    private static String names(List<Field> errors) {
        return errors.stream().map(Field::name).collect(Collectors.joining(", "));
    }
}
