package io.iopctl.cli.selftest;

import io.iopctl.driver.Board;
import io.iopctl.driver.atu.Atu;
import io.iopctl.driver.atu.InboundWindow;
import io.iopctl.driver.atu.OutboundWindow;
import io.iopctl.driver.internal.Slice;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.regmap.Register;
import java.util.List;
import java.util.stream.Collectors;

/** The windows: their settings, translation, byte swapping, and whether they can be programmed. */
final class AtuChecks {
    private AtuChecks() {}

    static List<Check> all() {
        return List.of(
                Check.reading("atu.windows", AtuChecks::windows),
                Check.writing("atu.translation", probe -> translation(probe, false)),
                Check.writing("atu.byte-swap", probe -> translation(probe, true)),
                Check.writing("atu.rom", AtuChecks::rom),
                Check.writing("atu.outbound", AtuChecks::outbound));
    }

    private static String windows(Probe probe) {
        List<InboundWindow> active = probe.board().atu().hostWindows().stream()
                .filter(InboundWindow::isActive)
                .toList();
        if (active.isEmpty()) {
            throw new CheckFailure("no inbound window is set up, so the host cannot reach the chip");
        }
        for (InboundWindow window : active) {
            if (window.target() % window.size() != 0) {
                throw new CheckFailure(window.name() + " has " + Numbers.size(window.size()) + " but points at "
                        + Hex.of(window.target()) + ", which is not aligned to that");
            }
            for (InboundWindow other : active) {
                if (other.index() != window.index() && window.overlaps(other)) {
                    throw new CheckFailure(window.name() + " overlaps " + other.name());
                }
            }
        }
        probe.measure("windows", active.size(), "");
        return active.stream()
                .map(window -> Numbers.size(window.size()) + " at bus:" + Hex.of(window.target()))
                .collect(Collectors.joining(", "));
    }

    /** The ATU's own IDs are on the internal bus too, so configuration space says what a window must show. */
    private static String translation(Probe probe, boolean byteSwap) {
        Board board = probe.board();
        Atu atu = board.atu();
        Register first = board.map().unit(board.hostInterface().atuUnit()).register("ATUVID");
        Slice view = (Slice) atu.coreHandle(first).region();
        int ids = board.config().region().read32(first.offset());
        List<InboundWindow> before = atu.hostWindows();

        int seen = board.bus().readThroughBorrowedWindow(view.base() + first.offset(), byteSwap);

        CheckFailure.expect(
                seen, byteSwap ? Integer.reverseBytes(ids) : ids, "the ATU's ID word through a moved window");
        if (!atu.hostWindows().equals(before)) {
            throw new CheckFailure("the borrowed window did not go back to where it was");
        }
        return "a moved window shows the ATU's IDs as " + Hex.word(seen) + ", and goes back";
    }

    private static String rom(Probe probe) {
        Atu atu = probe.board().atu();
        InboundWindow rom = atu.inbound(InboundWindow.ROM);
        if (rom.enabled()) {
            throw new UnavailableException("the ROM window is in use");
        }
        long elsewhere = rom.target()
                ^ Math.max(rom.size(), probe.board().addresses().sram().size());
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(() -> atu.program(rom));
            atu.program(rom.withTarget(elsewhere).withByteSwap(!rom.byteSwap()));
        }
        return "the ROM window keeps a new target and swap setting";
    }

    /** Registers only: a host has no safe address for an outbound window to hit. */
    private static String outbound(Probe probe) {
        Atu atu = probe.board().atu();
        List<OutboundWindow> idle = atu.outboundWindows().stream()
                .filter(window -> !window.enabled())
                .toList();
        if (idle.isEmpty()) {
            throw new UnavailableException("every outbound window is in use");
        }
        for (OutboundWindow window : idle) {
            try (Cleanup cleanup = new Cleanup()) {
                cleanup.add(() -> atu.program(window));
                atu.program(
                        window.withPciBase(~window.pciBase() & -window.size()).withByteSwap(!window.byteSwap()));
            }
        }
        probe.measure("windows", idle.size(), "");
        return idle.size() + " idle outbound windows keep a new target and swap setting";
    }
}
