package io.iopctl.cli.health;

import io.iopctl.cli.health.Finding.Level;
import io.iopctl.driver.Board;
import io.iopctl.driver.atu.InboundWindow;
import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.driver.config.Express;
import io.iopctl.driver.config.PowerManagement;
import io.iopctl.driver.health.ErrorLogs;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Bar;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** What the bus shows to be wrong with a function. A check that does not apply gives no finding. */
final class BoardChecks {
    /** The ports at the far end of a link from the host. The others run as fast as what is plugged in. */
    private static final Set<String> PLUGGED_IN =
            Set.of("endpoint", "legacy endpoint", "upstream port", "bridge to PCI");

    private final Unit header = RegisterMap.standardPci().unit("pci");
    private final Board board;
    private final ConfigSpace config;
    private final RegisterMap facts;
    private final boolean parked;

    /** {@code facts} is the map without stand-in values. */
    BoardChecks(Board board, RegisterMap facts) {
        this.board = board;
        this.facts = facts;
        config = board.config();
        // An idle function of vfio-pci is put to sleep, and woken and enabled when it is opened.
        parked = board.function().kernelDriver().filter("vfio-pci"::equals).isPresent()
                && board.function().whyNoDma().isPresent();
    }

    List<Finding> all() {
        if (config.header().vendor() == header.constant("RETRY_VENDOR_ID").value()) {
            return List.of(retrying("it answers configuration requests with retry"));
        }
        Map<String, Supplier<Optional<Finding>>> checks = new LinkedHashMap<>();
        checks.put("device", this::identity);
        checks.put("capabilities", this::capabilities);
        checks.put("bars", this::bars);
        checks.put("decode", this::decode);
        checks.put("power", () -> config.powerManagement().map(this::power));
        checks.put("link", () -> config.express().flatMap(BoardChecks::link));
        checks.put("errors", this::errors);
        if (board.chip().isPresent()) {
            checks.put("retry", this::retry);
            checks.put("windows", this::windows);
            checks.put("facts", this::missingFacts);
        }
        return checks.entrySet().stream()
                .flatMap(check -> Finding.attempt(check.getKey(), check.getValue()).stream())
                .toList();
    }

    private Optional<Finding> identity() {
        String chip = board.chip()
                .map(found -> (found.emulated() ? "an emulated" : "a") + " 4138xx on "
                        + found.hostInterface().label())
                .orElse("not recognised as a 4138xx");
        return Optional.of(Finding.ok("device", config.header().ids() + ", " + chip));
    }

    private Optional<Finding> capabilities() {
        return config.capabilities().notes().stream()
                .reduce((first, second) -> first + "; " + second)
                .map(notes -> new Finding("capabilities", Level.WARNING, notes + ", so some checks are left out", ""));
    }

    private Optional<Finding> bars() {
        return board.function().bars().stream()
                .filter(bar -> bar.address() == 0)
                .map(bar -> "BAR" + bar.index())
                .reduce((first, second) -> first + ", " + second)
                .map(names -> new Finding(
                        "bars",
                        Level.PROBLEM,
                        "the host gave no address to " + names,
                        "look for the BAR in dmesg, and try the kernel option pci=realloc"));
    }

    private Optional<Finding> decode() {
        List<Bar> bars = board.function().bars().isEmpty()
                ? config.baseAddresses()
                : board.function().bars();
        if (bars.isEmpty()) {
            return Optional.empty();
        }
        boolean memory = bars.stream().anyMatch(bar -> bar.kind() != Bar.Kind.IO);
        Field enable = header.field("COMMAND", memory ? "MEMORY_ENABLE" : "IO_ENABLE");
        String decoding = (memory ? "memory" : "I/O") + " decoding is ";
        if (enable.isSet(config.header().command())) {
            return Optional.of(Finding.ok("decode", decoding + "on"));
        }
        return Optional.of(
                parked
                        ? new Finding("decode", Level.NOTE, decoding + "off until VFIO opens the function", "")
                        : new Finding(
                                "decode",
                                Level.PROBLEM,
                                decoding + "off, so the BARs read as all ones",
                                "'iopctl poke COMMAND." + enable.name() + " 1'"));
    }

    private Finding power(PowerManagement power) {
        if (power.isAwake()) {
            return Finding.ok("power", "awake in D0");
        }
        String asleep = "asleep in " + power.state();
        return parked
                ? new Finding(
                        "power",
                        Level.NOTE,
                        asleep + " until VFIO opens the function",
                        "to keep it awake, load vfio-pci with disable_idle_d3=1")
                : new Finding("power", Level.PROBLEM, asleep + ", so the BARs do not answer", "'iopctl power d0'");
    }

    private static Optional<Finding> link(Express link) {
        if (link.widthCapable() == 0) {
            return Optional.empty();
        }
        String message = "x" + link.width() + " at " + link.speed() + "; it can do x" + link.widthCapable() + " at "
                + link.speedCapable();
        boolean pluggedIn = PLUGGED_IN.contains(link.portType());
        // A virtual function shows a width of 0, and no link of its own.
        if (pluggedIn && link.width() != 0 && link.width() < link.widthCapable()) {
            return Optional.of(new Finding(
                    "link",
                    Level.PROBLEM,
                    message,
                    "if the slot has that many lanes, reseat the board, then check each lane's traces and coupling"
                            + " capacitors; else use a wider slot"));
        }
        return Optional.of(
                pluggedIn && link.width() != 0 && !link.speed().equals(link.speedCapable())
                        ? new Finding(
                                "link", Level.WARNING, message, "check the slot's speed, also in the firmware setup")
                        : Finding.ok("link", message));
    }

    private Optional<Finding> errors() {
        List<String> errors = new ErrorLogs(board).read().errorNames();
        return Optional.of(
                errors.isEmpty()
                        ? Finding.ok("errors", "none in the logs that can be read")
                        : new Finding(
                                "errors",
                                Level.WARNING,
                                "logged: " + String.join(", ", errors),
                                "working boards carry old errors too: see 'iopctl errors show', then 'iopctl errors"
                                        + " clear', and watch which come back"));
    }

    private Optional<Finding> retry() {
        Register control = board.map().unit(board.hostInterface().atuUnit()).register("PCSR");
        return Optional.of(
                config.handle(control).read(control.field("CONFIG_RETRY")) == 0
                        ? Finding.ok("retry", "configuration retry is off")
                        : retrying("PCSR.CONFIG_RETRY is set, so firmware has not let the host in"));
    }

    private static Finding retrying(String message) {
        return new Finding(
                "retry",
                Level.PROBLEM,
                message,
                "check that firmware boots; if there is none, strap configuration retry off. Then rescan the bus");
    }

    private Optional<Finding> windows() {
        List<InboundWindow> windows = board.atu().hostWindows();
        List<String> faults = new ArrayList<>();
        for (int i = 0; i < windows.size(); i++) {
            InboundWindow window = windows.get(i);
            windows.stream()
                    .skip(i + 1L)
                    .filter(window::overlaps)
                    .forEach(other -> faults.add(window.name() + " overlaps " + other.name()));
            board.atu()
                    .barOf(window)
                    .filter(bar -> window.isActive() && window.size() > bar.size())
                    .ifPresent(bar -> faults.add(window.name() + " claims " + Numbers.size(window.size())
                            + ", but the host set aside " + Numbers.size(bar.size())));
        }
        return Optional.of(
                faults.isEmpty()
                        ? Finding.ok("windows", "the inbound windows do not overlap")
                        : new Finding(
                                "windows",
                                Level.PROBLEM,
                                String.join("; ", faults),
                                "see 'iopctl atu'; after a change of size, remove and rescan the function"));
    }

    private Optional<Finding> missingFacts() {
        List<String> gaps = new ArrayList<>();
        for (Unit unit : facts.units()) {
            long unknown = unit.facts().stream().filter(fact -> !fact.isKnown()).count();
            if (unknown > 0) {
                gaps.add(unit.name() + " " + unknown);
            }
        }
        return Optional.of(
                gaps.isEmpty()
                        ? Finding.ok("facts", "the register map has no gaps")
                        : new Finding(
                                "facts",
                                Level.NOTE,
                                "unknown register facts: " + String.join(", ", gaps),
                                "to use those units on a real board, fill in 'iopctl regs gaps UNIT'"));
    }
}
