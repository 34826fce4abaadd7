package io.iopctl.emulator.internal.atu;

import io.iopctl.emulator.Violation;
import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.BusAbort;
import io.iopctl.emulator.internal.core.InternalBus;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Target;
import io.iopctl.emulator.internal.core.ViolationLog;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.memory.ExpansionRom;
import io.iopctl.emulator.internal.sc.Arbiter;
import io.iopctl.emulator.internal.setup.Layout;
import io.iopctl.pci.Width;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Carries the host's memory accesses through the inbound windows to the internal bus. A failed read is all ones. */
public final class Inbound {
    private final InboundWindow[] windows;
    private final Bits memoryEnable;
    private final Bits powerState;
    private final InternalBus bus;
    private final Arbiter arbiter;
    private final InboundTraffic traffic;
    private final ErrorLog errors;
    private final LinkFaults linkFaults;
    private final ViolationLog violations;

    Inbound(Wiring wiring, RegisterFile registers, ErrorLog errors, Arbiter arbiter) {
        this.arbiter = arbiter;
        this.traffic = new InboundTraffic(wiring.state());
        this.memoryEnable = registers.field("ATUCMD", "MEMORY_ENABLE", "MEMORY_EN");
        this.powerState = registers.field("APMCSR", "POWER_STATE");
        this.bus = wiring.bus();
        this.errors = errors;
        this.linkFaults = new LinkFaults(wiring, registers);
        this.violations = wiring.violations();
        List<InboundWindow> found = new ArrayList<>();
        // Only the PCI-X ATU has a window 3 (p238).
        while (registers.find("IALR" + found.size()).isPresent()) {
            found.add(InboundWindow.numbered(registers, found.size()));
        }
        Layout layout = wiring.keys().layout();
        for (int n = 0; n < layout.windows().size(); n++) {
            found.get(n).preset(layout.windows().get(n));
        }
        InboundWindow rom = InboundWindow.rom(registers);
        rom.preset(new Layout.Window(layout.romSize(), false, false, ExpansionRom.BASE));
        found.add(rom);
        if (wiring.keys().windowsLocked()) {
            found.forEach(InboundWindow::lockAgainstHost);
        }
        windows = found.toArray(new InboundWindow[0]);
    }

    public InboundTraffic traffic() {
        return traffic;
    }

    public long read(long address, Width width) {
        InboundWindow window = decode(false, address, width);
        if (window == null) {
            return width.allOnes();
        }
        try {
            long internal = window.translate(Target.dwordOf(address));
            Target target = reach(internal, width, false);
            int lanes = lanes(address, width);
            int low = window.across(target.read(internal, window.across(lanes)));
            long high = width == Width.QWORD ? window.across(target.read(internal + Integer.BYTES, lanes)) : 0;
            return (high << Integer.SIZE) | Integer.toUnsignedLong((low & lanes) >>> Target.shift(address));
        } catch (BusAbort abort) {
            fail(new Request(false, address, width.bytes()), abort);
            return width.allOnes();
        }
    }

    public void write(long address, Width width, long value) {
        InboundWindow window = decode(true, address, width);
        if (window == null) {
            return;
        }
        try {
            long internal = window.translate(Target.dwordOf(address));
            Target target = reach(internal, width, true);
            int lanes = window.across(lanes(address, width));
            target.write(internal, lanes, window.across((int) value << Target.shift(address)));
            if (width == Width.QWORD) {
                target.write(internal + Integer.BYTES, lanes, window.across((int) (value >>> Integer.SIZE)));
            }
        } catch (BusAbort abort) {
            fail(new Request(true, address, width.bytes()), abort);
        }
    }

    private @Nullable InboundWindow decode(boolean write, long address, Width width) {
        linkFaults.onTraffic();
        if (memoryEnable.isSet() && !powerState.isSet()) {
            for (InboundWindow window : windows) {
                if (window.claims(address)) {
                    traffic.count(write);
                    return window;
                }
            }
        }
        Request request = new Request(write, address, width.bytes());
        violations.add(Violation.Kind.NOT_DECODED, request + ": " + whyNotDecoded());
        errors.notDecoded(request);
        return null;
    }

    private Target reach(long internal, Width width, boolean write) {
        arbiter.grantAtu();
        return bus.decode(internal, width.bytes(), write);
    }

    private String whyNotDecoded() {
        if (powerState.isSet()) {
            return "the board is in power state D" + powerState.get();
        }
        return memoryEnable.isSet() ? "no inbound window claims it" : "memory decode is off in ATUCMD";
    }

    private void fail(Request request, BusAbort abort) {
        violations.add(request.toString(), abort);
        errors.aborted(request, abort);
    }

    private static int lanes(long address, Width width) {
        return Target.lanes(address, Math.min(width.bytes(), Integer.BYTES));
    }
}
