package io.iopctl.emulator.internal.sdma;

import io.iopctl.emulator.Violation;
import io.iopctl.emulator.internal.atu.Upstream;
import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.BusAbort;
import io.iopctl.emulator.internal.core.Reg;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Timeline;
import io.iopctl.emulator.internal.core.ViolationLog;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.memory.Sram;
import io.iopctl.emulator.internal.setup.Fault;
import io.iopctl.emulator.internal.setup.FaultKind;
import io.iopctl.emulator.internal.state.Cell;
import io.iopctl.emulator.internal.state.Processes;
import io.iopctl.regmap.Access;
import io.iopctl.regmap.Unit;
import java.util.List;
import java.util.Optional;

/** One SDMA channel: one transfer at a time, counted when it ends and acknowledged by the driver (p443-444). */
final class Channel {
    private static final long START_NANOS = 20_000;
    private static final long NANOS_PER_BYTE = 1;

    private final String name;
    private final boolean toHost;
    private final Sram sram;
    private final Upstream upstream;
    private final ViolationLog violations;
    private final Timeline.Delay delay;
    private final long maxCount;
    private final int swapOff;
    private final boolean hangs;
    private final boolean corrupts;

    private final Reg hostLow;
    private final Reg hostHigh;
    private final Reg local;
    private final Bits count;
    private final Bits countCopy;
    private final Bits swap;
    private final Bits counter;
    private final Bits acknowledged;
    private final Bits enable;
    private final Bits go;
    private final Bits error;
    private final boolean errorClearsAtStart;

    /** The process whose transfer is under way, or 0. Only that one can reach the host memory. */
    private final Cell owner;

    private boolean startedHere;

    Channel(Wiring wiring, RegisterFile registers, boolean toHost, Sram sram, Upstream upstream) {
        Unit unit = wiring.map().unit("sdma");
        this.toHost = toHost;
        this.sram = sram;
        this.upstream = upstream;
        name = toHost ? "L2H" : "H2L";
        violations = wiring.violations();
        delay = wiring.timeline().delay("sdma." + name + ".end");
        owner = wiring.state().cell("sdma." + name + ".owner", 0);
        maxCount = unit.constant("MAX_COUNT").value();
        swapOff = (int) unit.constant("SWAP_OFF").value();
        hangs = isNamedBy(wiring.faults(FaultKind.SDMA_HANG));
        corrupts = isNamedBy(wiring.faults(FaultKind.SDMA_CORRUPT));

        hostLow = registers.get(toHost ? "L2H_DLAR" : "H2L_SLAR");
        hostHigh = registers.get(toHost ? "L2H_DUAR" : "H2L_SUAR");
        local = registers.get(toHost ? "L2H_SLAR" : "H2L_DLAR");
        count = registers.field(name + "_BCR", "COUNT");
        countCopy = toHost ? count.register().field("COUNT_COPY") : count;
        swap = registers.field(name + "_BSCR", "SWAP");
        counter = registers.field(name + "_ICAR", "COUNTER");
        acknowledged = registers.field(name + "_ICAR", "ACK");
        Reg control = registers.get(name + "_CSR");
        enable = control.field("REG_ENABLE");
        go = control.field("CHGO");
        error = control.field("ERROR");
        errorClearsAtStart = control.definition().field("ERROR").core() != Access.RC;

        swap.preset((int) unit.constant("SWAP_ON").value()); // p452, p457
        go.follow(owner::isSet);
        control.onWrite((side, ones) -> {
            if (go.isIn(ones)) {
                start();
            }
        });
        for (Reg setUp : List.of(hostLow, hostHigh, local, count.register(), swap.register())) {
            setUp.guard((side, write) -> mayTouch(setUp, write));
        }
    }

    void settle() {
        if (!owner.isSet()) {
            startedHere = false;
        } else if (!startedHere) {
            failIfOrphaned();
        } else if (delay.hasPassed(!hangs, START_NANOS + NANOS_PER_BYTE * Math.min(count.get(), maxCount))) {
            finish(run());
        }
    }

    void reset() {
        owner.set(0);
        startedHere = false;
        delay.cancel();
    }

    void detach() {
        if (startedHere && owner.isSet()) {
            finish(false);
        }
    }

    private boolean mayTouch(Reg register, boolean write) {
        if (owner.isSet()) {
            violations.add(Violation.Kind.BUSY, access(register, write) + " while the channel is busy");
            return !write;
        }
        if (write && !enable.isSet()) {
            violations.add(Violation.Kind.BAD_SETUP, access(register, true) + " while REG_ENABLE is off");
            return false;
        }
        return true;
    }

    private void start() {
        if (!mayTouch(go.register(), true)) {
            return;
        }
        if (counter.get() != acknowledged.get()) {
            violations.add(Violation.Kind.BAD_SETUP, name + " was started before its last transfer was acknowledged");
        }
        if (errorClearsAtStart) {
            error.clear();
        }
        owner.set(Processes.self());
        startedHere = true;
    }

    /** The data moves at the end, so that a buffer which was freed too early is noticed. */
    private boolean run() {
        Transfer transfer = new Transfer(
                ((long) hostHigh.get() << Integer.SIZE) | Integer.toUnsignedLong(hostLow.get()),
                Integer.toUnsignedLong(local.get()),
                Integer.toUnsignedLong(count.get()),
                swap.get() != swapOff,
                corrupts);
        Optional<String> problem = count.get() == countCopy.get()
                ? transfer.problem(sram, maxCount)
                : Optional.of("the two counts differ: " + count.get() + " and " + countCopy.get()); // p449
        if (problem.isPresent()) {
            violations.add(Violation.Kind.BAD_SETUP, name + " transfer: " + problem.get());
            return false;
        }
        try {
            if (toHost) {
                transfer.toHost(sram, upstream);
            } else {
                transfer.fromHost(sram, upstream);
            }
            return true;
        } catch (BusAbort abort) {
            violations.add(name + " transfer", abort);
            return false;
        }
    }

    private void failIfOrphaned() {
        if (!Processes.isAlive(owner.get())) {
            finish(false);
        }
    }

    /** A failed transfer counts too (p443). */
    private void finish(boolean succeeded) {
        if (!succeeded) {
            error.set(error.get() | 1);
        }
        counter.set(counter.get() + 1);
        reset();
    }

    private boolean isNamedBy(List<Fault> faults) {
        return faults.stream().anyMatch(fault -> fault.name(0).equals(name));
    }

    private static String access(Reg register, boolean write) {
        return (write ? "write to " : "read of ") + register.definition().name();
    }
}
