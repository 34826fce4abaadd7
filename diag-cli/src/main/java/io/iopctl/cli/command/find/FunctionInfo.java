package io.iopctl.cli.command.find;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.MsixView;
import io.iopctl.cli.output.RegisterView;
import io.iopctl.cli.output.Table;
import io.iopctl.driver.config.Capability;
import io.iopctl.driver.config.Chip;
import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.driver.config.Express;
import io.iopctl.driver.config.Header;
import io.iopctl.driver.config.PowerManagement;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Bar;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.PciIds;
import io.iopctl.pci.Width;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What {@code list} and {@code info} say about one function. Whatever cannot be read becomes a note. */
final class FunctionInfo {
    private final PciFunction function;
    private final ConfigSpace config;
    private final Header header;
    private final Optional<Chip> chip;
    private final PciIds names;

    FunctionInfo(PciFunction function, boolean assumeChip, PciIds names) {
        this.function = function;
        this.names = names;
        config = new ConfigSpace(function.config());
        header = config.header();
        chip = assumeChip ? Optional.of(Chip.assume(config)) : Chip.recognise(config);
    }

    boolean isRecognised() {
        return chip.isPresent();
    }

    Object[] listRow() {
        return new Object[] {
            function.address(),
            header.ids(),
            chip.map(found -> found.emulated() ? "emulated" : "4138xx").orElse("-"),
            function.kernelDriver().orElse("-"),
            productName()
        };
    }

    Json summary() {
        return Json.object()
                .put("address", function.address().toString())
                .put("vendor", Width.WORD.hex(header.vendor()))
                .put("device", Width.WORD.hex(header.device()))
                .put("subsystemVendor", Width.WORD.hex(header.subsystemVendor()))
                .put("subsystem", Width.WORD.hex(header.subsystem()))
                .put("revision", Width.BYTE.hex(header.revision()))
                .put("class", Hex.of(header.classCode(), 6))
                .put("name", productName())
                .put("driver", function.kernelDriver())
                .put("recognised", chip.isPresent())
                .put("recognisedBy", chip.map(found -> Subcommand.label(found.evidence())))
                .put("emulated", chip.filter(Chip::emulated).isPresent());
    }

    Json json(StrapsView straps) {
        return summary()
                .put("interface", chip.map(found -> found.hostInterface().label()))
                .put("command", Width.WORD.hex(header.command()))
                .put("status", Width.WORD.hex(header.status()))
                .put("powerState", config.powerManagement().map(PowerManagement::state))
                .put(
                        "link",
                        config.express()
                                .map(link -> Json.object()
                                        .put("width", link.width())
                                        .put("maxWidth", link.widthCapable())
                                        .put("speed", link.speed())
                                        .put("maxSpeed", link.speedCapable())))
                .put("bars", bars().stream().map(FunctionInfo::json).toList())
                .put(
                        "capabilities",
                        config.capabilities().entries().stream().map(this::json).toList())
                .put("straps", straps.json())
                .put("notes", notes());
    }

    List<String> text(StrapsView straps) {
        Unit standard = RegisterMap.standardPci().unit("pci");
        Table table = new Table()
                .row("", "chip", chip.map(FunctionInfo::describe).orElse("not recognised as a 4138xx"))
                .row(
                        "",
                        "class",
                        Hex.of(header.classCode(), 6)
                                + names.className(header.classCode())
                                        .map(name -> " " + name)
                                        .orElse(""))
                .row("", "subsystem", header.subsystemIds() + ", revision " + Width.BYTE.hex(header.revision()))
                .row(
                        "",
                        "opened as",
                        function.name()
                                + function.kernelDriver()
                                        .map(driver -> ", bound to " + driver)
                                        .orElse(""))
                .row(
                        "",
                        "command",
                        Width.WORD.hex(header.command()) + " "
                                + RegisterView.summary(standard.register("COMMAND"), header.command()))
                .row(
                        "",
                        "status",
                        Width.WORD.hex(header.status()) + " "
                                + RegisterView.summary(standard.register("STATUS"), header.status()));
        straps.addTo(table);
        bars().forEach(bar -> table.row("", "BAR" + bar.index(), describe(bar)));
        for (Capability capability : config.capabilities().entries()) {
            table.row(
                    "",
                    "[" + Hex.of(capability.offset()) + "]",
                    name(capability)
                            + details(capability).map(text -> ": " + text).orElse(""));
        }
        notes().forEach(note -> table.row("", "note", note));
        return Stream.concat(
                        Stream.of(function.address() + "  " + header.ids() + "  " + productName()),
                        table.lines().stream())
                .toList();
    }

    private List<String> notes() {
        return config.answers()
                ? config.capabilities().notes()
                : List.of("it reads as all ones: it has gone, or has no power");
    }

    private List<Bar> bars() {
        return function.bars().isEmpty() ? config.baseAddresses() : function.bars();
    }

    private String productName() {
        return Stream.of(names.vendor(header.vendor()), names.device(header.vendor(), header.device()))
                .flatMap(Optional::stream)
                .collect(Collectors.joining(" "));
    }

    private String name(Capability capability) {
        boolean misnumbered = is(capability, "cap_msix") && !capability.name().equals("MSI-X");
        return misnumbered ? "MSI-X, under the manual's ID " + Width.BYTE.hex(capability.id()) : capability.name();
    }

    private boolean is(Capability capability, String unit) {
        return config.capability(unit).filter(capability::equals).isPresent();
    }

    private Optional<String> details(Capability capability) {
        if (is(capability, "cap_pm")) {
            return config.powerManagement().map(power -> "in " + power.state());
        }
        if (is(capability, "cap_msi")) {
            return config.msi()
                    .map(msi -> Subcommand.onOff(msi.enabled()) + ", " + msi.vectorsGranted() + " of "
                            + msi.vectorsWanted() + " vectors" + (msi.wideAddress() ? ", 64-bit" : "")
                            + (msi.maskable() ? ", maskable" : ""));
        }
        if (is(capability, "cap_msix")) {
            return config.msix().map(MsixView::describe);
        }
        if (is(capability, "cap_exp")) {
            return config.express().map(FunctionInfo::describe);
        }
        return is(capability, "cap_pcix")
                ? config.pciX()
                        .map(bus -> (bus.wide() ? "64" : "32") + "-bit, up to " + bus.fastestMegahertz()
                                + " MHz, reads of " + bus.maxReadBytes() + " bytes")
                : Optional.empty();
    }

    private Json json(Capability capability) {
        return Json.object()
                .put("offset", Hex.of(capability.offset(), 2))
                .put("id", Hex.of(capability.id(), capability.extended() ? 4 : 2))
                .put("extended", capability.extended())
                .put("name", name(capability));
    }

    private static Json json(Bar bar) {
        return Json.object()
                .put("index", bar.index())
                .put("kind", Subcommand.label(bar.kind()))
                .put("prefetchable", bar.prefetchable())
                .hex("address", bar.address())
                .put("size", bar.size() == 0 ? null : bar.size());
    }

    private static String describe(Chip chip) {
        return (chip.emulated() ? "emulated " : "") + "4138xx on "
                + chip.hostInterface().label() + ", recognised by "
                + chip.evidence().label();
    }

    private static String describe(Bar bar) {
        String kind = switch (bar.kind()) {
            case IO -> "I/O";
            case MEMORY32 -> "32-bit memory";
            case MEMORY64 -> "64-bit memory";
        };
        return (bar.size() == 0 ? "" : Numbers.size(bar.size()) + " of ") + kind + " at " + Hex.of(bar.address())
                + (bar.prefetchable() ? ", prefetchable" : "");
    }

    private static String describe(Express express) {
        String link = express.widthCapable() == 0
                ? ""
                : ", x" + express.width() + " at " + express.speed() + " (can do x" + express.widthCapable() + " at "
                        + express.speedCapable() + ")";
        return express.portType() + link + ", payload " + express.maxPayload() + " of " + express.maxPayloadCapable()
                + " bytes";
    }
}
