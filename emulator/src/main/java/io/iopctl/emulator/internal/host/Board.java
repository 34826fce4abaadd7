package io.iopctl.emulator.internal.host;

import io.iopctl.emulator.FlashCounts;
import io.iopctl.emulator.internal.atu.Atu;
import io.iopctl.emulator.internal.core.HostMemory;
import io.iopctl.emulator.internal.core.InternalBus;
import io.iopctl.emulator.internal.core.InterruptSink;
import io.iopctl.emulator.internal.core.LazyPart;
import io.iopctl.emulator.internal.core.LazyTarget;
import io.iopctl.emulator.internal.core.Part;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Target;
import io.iopctl.emulator.internal.core.Timeline;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.firmware.BistService;
import io.iopctl.emulator.internal.firmware.Cores;
import io.iopctl.emulator.internal.firmware.Messenger;
import io.iopctl.emulator.internal.firmware.VpdService;
import io.iopctl.emulator.internal.flash.FlashMeter;
import io.iopctl.emulator.internal.flash.Pbi;
import io.iopctl.emulator.internal.gpio.Gpio;
import io.iopctl.emulator.internal.gpio.Sgpio;
import io.iopctl.emulator.internal.i2c.I2c;
import io.iopctl.emulator.internal.memory.Bridge;
import io.iopctl.emulator.internal.memory.PlainRegisters;
import io.iopctl.emulator.internal.memory.Sram;
import io.iopctl.emulator.internal.memory.SramController;
import io.iopctl.emulator.internal.mu.HostInterrupts;
import io.iopctl.emulator.internal.mu.MessagingUnit;
import io.iopctl.emulator.internal.pmon.Pmon;
import io.iopctl.emulator.internal.sc.DeadEnd;
import io.iopctl.emulator.internal.sc.SystemController;
import io.iopctl.emulator.internal.sdma.Sdma;
import io.iopctl.emulator.internal.state.Cell;
import io.iopctl.emulator.internal.uart.Uart;
import io.iopctl.pci.Width;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** The units, put together. The caller holds the state's lock. */
final class Board {
    /** The units of the map that have a model. The registers of the others are plain. */
    private static final Set<String> MODELLED = Set.of(
            "map", "atue", "atux", "msi", "mu", "sdma", "sc", "pbi", "gpio", "i2c", "uart", "pmon", "sgpio", "smcu");

    private final InternalBus bus;
    private final Timeline timeline;
    private final Atu atu;
    private final MessagingUnit messagingUnit;
    private final HostInterrupts interrupts;

    /** In the order in which they come out of reset and settle: hardware, then firmware. */
    private final Part[] parts;

    /** The code of a reset that has begun, so that one cut short by a kill is done again. */
    private final Cell resetting;

    private final FlashMeter flashMeter = new FlashMeter();
    private final boolean foundUnpowered;
    private boolean removed;
    private boolean needsSecondLook;

    Board(Wiring wiring, HostMemory memory, InterruptSink host) {
        bus = wiring.bus();
        timeline = wiring.timeline();
        resetting = wiring.state().cell("board.resetting", Reset.POWER_ON.code());
        SystemController system = new SystemController(wiring);
        LazyPart<SramController> ecc =
                new LazyPart<>(wiring, "smcu", () -> new SramController(wiring, system.window()));
        Sram sram = new Sram(wiring, ecc);
        bus.attach(new Bridge(system.window(), system.errors(), sram));
        wiring.attachToPmmr(system.registers());
        messagingUnit = new MessagingUnit(wiring, sram);
        atu = new Atu(wiring, memory, system.arbiter());
        interrupts = new HostInterrupts(wiring, messagingUnit, atu, host);
        List<Part> all = new ArrayList<>(List.of(system, ecc, sram, atu, messagingUnit, interrupts));
        all.add(new Sdma(wiring, sram, atu.upstream()));
        all.add(attachLazily(wiring, "pbi", () -> new Pbi(wiring, flashMeter, this::cutPower)));
        all.add(attachLazily(wiring, "gpio", () -> new Gpio(wiring)));
        bus.attach(new LazyTarget(ecc));
        all.add(attachLazily(wiring, "i2c", () -> new I2c(wiring)));
        all.add(attachLazily(wiring, "uart0", () -> new Uart(wiring, 0)));
        all.add(attachLazily(wiring, "uart1", () -> new Uart(wiring, 1)));
        all.add(attachLazily(
                wiring, "pmon", () -> new Pmon(wiring, atu.inbound().traffic())));
        all.add(attachLazily(wiring, "sgpio", () -> new Sgpio(wiring)));
        all.add(attachLazily(wiring, "plain", () -> new PlainRegisters(wiring, MODELLED)));
        bus.attach(new DeadEnd(system.window(), system.errors()));
        List<Part> firmware = new ArrayList<>();
        if (wiring.keys().firmware()) {
            firmware.add(new Messenger(wiring, messagingUnit, sram));
            firmware.add(new VpdService(wiring, atu));
            firmware.add(new BistService(wiring, atu, sram));
        }
        all.add(new Cores(wiring, atu, firmware));
        parts = all.toArray(new Part[0]);
        foundUnpowered = resetting.get() == Reset.POWER_ON.code();
        settle();
    }

    /** Whether this run powered the board on, so that its BARs are unassigned. */
    boolean foundUnpowered() {
        return foundUnpowered;
    }

    FlashCounts flashCounts() {
        return flashMeter.counts();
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
                resetting.set(Reset.HOT.code());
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
            resetting.set(reset.code());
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
            resetting.set(Reset.INTERNAL_BUS.code());
        }
        if (resetting.isSet()) {
            Reset reset = Reset.ofCode(resetting.get());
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
        needsSecondLook = true;
    }

    private void catchUp() {
        if (resetting.isSet() || timeline.anyDue()) {
            settle();
        }
    }

    private void settleIfStirred() {
        if (bus.takeStirred()) {
            settle();
        } else if (needsSecondLook) {
            // A part may have given one before it work.
            settle();
            needsSecondLook = false;
        }
    }

    /** The board is gone for this run, and the next finds it powered on afresh. */
    private void cutPower() {
        resetting.set(Reset.POWER_ON.code());
        removed = true;
    }

    private static <T extends Part & Target> LazyPart<T> attachLazily(Wiring wiring, String name, Supplier<T> factory) {
        LazyPart<T> unit = new LazyPart<>(wiring, name, factory);
        wiring.bus().attach(new LazyTarget(unit));
        return unit;
    }
}
