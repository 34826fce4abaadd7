package io.iopctl.cli.command.hostinterface;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Table;
import io.iopctl.driver.Board;
import io.iopctl.driver.atu.AddressMap;
import io.iopctl.driver.atu.Atu;
import io.iopctl.driver.atu.InboundWindow;
import io.iopctl.driver.atu.OutboundWindow;
import io.iopctl.error.RefusedException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Bar;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Every window of a board, read once, and the ways to show them. */
final class AtuView {
    private final Board board;
    private final List<InboundWindow> inbound;
    private final List<OutboundWindow> outbound = new ArrayList<>();
    private final boolean outboundOn;
    private Optional<String> unreadable = Optional.empty();

    /** The windows past configuration space may be out of reach, and the others are still worth showing. */
    AtuView(Board board) {
        this.board = board;
        Atu atu = board.atu();
        inbound = new ArrayList<>(atu.hostWindows());
        outboundOn = atu.isOutboundEnabled();
        try {
            for (int index : atu.inboundIndexes()) {
                if (inbound.stream().noneMatch(window -> window.index() == index)) {
                    inbound.add(inbound.size() - 1, atu.inbound(index));
                }
            }
            outbound.addAll(atu.outboundWindows());
        } catch (UnavailableException | RefusedException e) {
            unreadable = Optional.of("the remaining windows cannot be read: " + e.getMessage());
        }
    }

    Optional<String> unreadable() {
        return unreadable;
    }

    Json json() {
        return Json.object()
                .put("inbound", inbound.stream().map(this::json).toList())
                .put("outboundEnabled", outboundOn)
                .put("outbound", outbound.stream().map(AtuView::json).toList());
    }

    List<String> table() {
        Table table = new Table().row("WINDOW", "BAR", "PCI", "INTERNAL", "SIZE", "STATE");
        for (InboundWindow window : inbound) {
            table.row(
                    name(window),
                    bar(window).map(bar -> "bar" + bar.index()).orElse("-"),
                    (window.io() ? "I/O " : "") + Hex.of(window.pciBase(), 8),
                    internal(window.target()),
                    window.size() == 0 ? "-" : Numbers.size(window.size()),
                    state(window.isActive(), window.byteSwap()));
        }
        for (OutboundWindow window : outbound) {
            table.row(
                    name(window),
                    "-",
                    Hex.of(window.pciBase(), 8),
                    internal(window.internalBase()),
                    Numbers.size(window.size()),
                    state(window.enabled(), window.byteSwap())
                            + (window.enabled() && !outboundOn ? " (outbound translation is off)" : ""));
        }
        return table.lines();
    }

    /** Host addresses on the left, internal ones on the right, and under each window what it shows. */
    List<String> drawing() {
        Table table = new Table().row("", "host", "", "internal bus");
        List<AddressMap.Area> unseen = new ArrayList<>(board.addresses().areas());
        for (InboundWindow window :
                inbound.stream().filter(InboundWindow::isActive).toList()) {
            long host = bar(window).map(Bar::address).orElse(window.pciBase());
            table.row(
                    bar(window).map(bar -> "bar" + bar.index()).orElse(name(window)),
                    Hex.of(host, 8) + " +" + Numbers.size(window.size()),
                    arrow("--", name(window), window.byteSwap(), "->"),
                    span(window.target(), window.size()));
            for (AddressMap.Area area : board.addresses().areas()) {
                long start = Math.max(area.start(), window.target());
                long end = Math.min(area.start() + area.size(), window.target() + window.size());
                if (start < end) {
                    unseen.remove(area);
                    table.row(
                            "",
                            "  " + Hex.of(host + start - window.target(), 8),
                            "",
                            "  " + span(start, end - start) + "  " + (end - start < area.size() ? "part of the " : "")
                                    + area.name());
                }
            }
        }
        for (OutboundWindow window : activeOutbound()) {
            table.row(
                    "pci",
                    Hex.of(window.pciBase(), 8) + " +" + Numbers.size(window.size()),
                    arrow("<-", name(window), window.byteSwap(), "--"),
                    span(window.internalBase(), window.size()));
        }
        unseen.forEach(area -> table.row("", "(no window)", "", span(area.start(), area.size()) + "  " + area.name()));
        return table.lines();
    }

    /**
     * One way that an address gets across.
     *
     * @param inbound whether the host starts the access
     */
    record Route(String window, boolean inbound, long pci, long internal, Optional<String> target) {}

    /** The routes that have this address at one of their ends. */
    List<Route> routes(long address, boolean internal) {
        List<Route> routes = new ArrayList<>();
        for (InboundWindow window : inbound) {
            OptionalLong pci = internal ? window.toPci(address) : OptionalLong.of(address);
            pci.ifPresent(at -> window.toInternal(at)
                    .ifPresent(reached -> routes.add(new Route(
                            name(window),
                            true,
                            at,
                            reached,
                            bar(window).map(bar -> "bar" + bar.index() + ":" + Hex.of(at - window.pciBase()))))));
        }
        for (OutboundWindow window : activeOutbound()) {
            OptionalLong from = internal ? OptionalLong.of(address) : window.toInternal(address);
            from.ifPresent(at -> window.toPci(at)
                    .ifPresent(pci -> routes.add(new Route(name(window), false, pci, at, Optional.empty()))));
        }
        return routes;
    }

    /** The PCI address of an offset in a BAR. */
    OptionalLong pciAddress(String barName, long offset) {
        return inbound.stream()
                .filter(window -> bar(window)
                        .filter(bar -> barName.equals("bar" + bar.index()) && offset >= 0 && offset < bar.size())
                        .isPresent())
                .mapToLong(window -> window.pciBase() + offset)
                .findFirst();
    }

    private List<OutboundWindow> activeOutbound() {
        return outbound.stream()
                .filter(window -> outboundOn && window.enabled())
                .toList();
    }

    private Optional<Bar> bar(InboundWindow window) {
        return board.atu().barOf(window);
    }

    private Json json(InboundWindow window) {
        return Json.object()
                .put("window", name(window))
                .put("bar", bar(window).map(Bar::index))
                .put("io", window.io())
                .hex("pci", window.pciBase())
                .hex("internal", window.target())
                .put("size", window.size())
                .put("byteSwap", window.byteSwap())
                .put("enabled", window.isActive());
    }

    private static Json json(OutboundWindow window) {
        return Json.object()
                .put("window", name(window))
                .hex("pci", window.pciBase())
                .hex("internal", window.internalBase())
                .put("size", window.size())
                .put("byteSwap", window.byteSwap())
                .put("enabled", window.enabled());
    }

    private static String name(InboundWindow window) {
        return window.index() == InboundWindow.ROM ? "rom" : "in" + window.index();
    }

    private static String name(OutboundWindow window) {
        return window.index() == OutboundWindow.IO ? "io" : "out" + window.index();
    }

    private static String arrow(String tail, String window, boolean byteSwap, String head) {
        return tail + " " + window + (byteSwap ? " swapped " : " ") + head;
    }

    private static String state(boolean on, boolean byteSwap) {
        return Subcommand.onOff(on) + (byteSwap ? ", swaps bytes" : "");
    }

    private static String span(long start, long size) {
        return internal(start) + ".." + internal(start + size - 1);
    }

    private static String internal(long address) {
        return Hex.of(address >>> Integer.SIZE) + "_" + Hex.digits(Integer.toUnsignedLong((int) address), 8);
    }
}
