package io.iopctl.emulator.internal.host;

import io.iopctl.emulator.internal.atu.Atu;
import io.iopctl.emulator.internal.core.HostMemory;
import io.iopctl.emulator.internal.core.InternalBus;
import io.iopctl.emulator.internal.core.InterruptSink;
import io.iopctl.emulator.internal.core.Part;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Timeline;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.firmware.BistService;
import io.iopctl.emulator.internal.firmware.Messenger;
import io.iopctl.emulator.internal.firmware.VpdService;
import io.iopctl.emulator.internal.memory.Bridge;
import io.iopctl.emulator.internal.memory.PlainRegisters;
import io.iopctl.emulator.internal.memory.Sram;
import io.iopctl.emulator.internal.mu.HostInterrupts;
import io.iopctl.emulator.internal.mu.MessagingUnit;
import io.iopctl.emulator.internal.sdma.Sdma;
import io.iopctl.emulator.internal.state.Cell;
import io.iopctl.pci.Width;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** The units, put together. The caller holds the state's lock. */
final class Board {
    /** The units of the map that have a model. The registers of the others are plain. */
    private static final Set<String> MODELLED = Set.of("map", "atue", "atux", "msi", "mu", "sdma", "sc");

    private static final Reset[] RESETS = Reset.values();

    private final InternalBus bus;
    private final Timeline timeline;
    private final Atu atu;
    private final MessagingUnit messagingUnit;
    private final HostInterrupts interrupts;

    /** In the order in which they come out of reset and settle: hardware, then firmware. */
    private final Part[] parts;

    /** 1 + the index of a reset that has begun, so that one cut short by a kill is done again. */
    private final Cell resetting;

    private boolean removed;

    Board(Wiring wiring, HostMemory memory, InterruptSink host) {
        bus = wiring.bus();
        timeline = wiring.timeline();
        resetting = wiring.state().cell("board.resetting", code(Reset.POWER_ON));
        Sram sram = new Sram(wiring);
        Bridge bridge = new Bridge(wiring, sram);
        messagingUnit = new MessagingUnit(wiring, sram);
        atu = new Atu(wiring, memory);
        interrupts = new HostInterrupts(wiring, messagingUnit, atu, host);
        List<Part> all = new ArrayList<>(List.of(sram, bridge, atu, messagingUnit, interrupts));
        all.add(new Sdma(wiring, sram, atu.upstream()));
        all.add(new PlainRegisters(wiring, MODELLED));
        if (wiring.keys().firmware()) {
            all.add(new Messenger(wiring, messagingUnit, sram));
            all.add(new VpdService(wiring, atu));
            all.add(new BistService(wiring, atu, sram));
        }
        parts = all.toArray(new Part[0]);
        settle();
    }

    int configSize() {
        return atu.configSize();
    }

    long readConfig(int offset, Width width) {
        if (removed) {
            return width.allOnes();
        }
        catchUp();
        return Integer.toUnsignedLong(atu.readConfig(offset, width));
    }

    void writeConfig(int offset, Width width, long value) {
        if (!removed) {
            catchUp();
            atu.writeConfig(offset, width, (int) value);
            if (atu.power().takeWakeUp()) {
                resetting.set(code(Reset.HOT));
            }
            settle();
        }
    }

    long readMemory(long address, Width width) {
        if (removed) {
            return width.allOnes();
        }
        catchUp();
        long value = atu.inbound().read(address, width);
        settleIfStirred();
        return value;
    }

    void writeMemory(long address, Width width, long value) {
        if (!removed) {
            catchUp();
            atu.inbound().write(address, width, value);
            settleIfStirred();
        }
    }

    void reset(Reset reset) {
        if (!removed) {
            resetting.set(code(reset));
            settle();
        }
    }

    void remove() {
        removed = true;
    }

    void detach() {
        for (Part part : parts) {
            part.detach();
        }
    }

    /** Lets every unit do what is due. */
    void settle() {
        if (removed) {
            return;
        }
        if (!resetting.isSet() && messagingUnit.wantsBusReset()) {
            resetting.set(code(Reset.INTERNAL_BUS));
        }
        if (resetting.isSet()) {
            Reset reset = RESETS[Math.floorMod(resetting.get() - 1, RESETS.length)];
            for (Part part : parts) {
                part.reset(reset);
            }
            resetting.set(0);
        }
        for (Part part : parts) {
            part.settle();
        }
        // A second look, so that a cause which the host has just cleared and firmware has raised again is a new edge.
        interrupts.settle();
    }

    private void catchUp() {
        if (resetting.isSet() || timeline.anyDue()) {
            settle();
        }
    }

    private void settleIfStirred() {
        if (bus.takeStirred()) {
            settle();
        }
    }

    private static long code(Reset reset) {
        return 1L + Arrays.asList(RESETS).indexOf(reset);
    }
}
