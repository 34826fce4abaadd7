package io.iopctl.emulator.internal.mu;

import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.Part;
import io.iopctl.emulator.internal.core.Reg;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.memory.Sram;
import io.iopctl.emulator.internal.setup.Fault;
import io.iopctl.emulator.internal.setup.FaultKind;
import io.iopctl.regmap.Flag;
import io.iopctl.regmap.Side;
import io.iopctl.regmap.Unit;
import java.util.List;
import java.util.Optional;

/** Mailboxes, doorbells, their status registers and the reset request (p398-424). */
public final class MessagingUnit implements Part {
    private static final List<String> QUEUE_PORTS = List.of("IQP", "OQP");
    private static final List<String> INTERRUPT_LINES = List.of("PCI_INTA", "PCI_INTB", "PCI_INTC", "PCI_INTD");
    private static final List<String> RESET_REQUESTS = List.of("SELECTIVE_RESET", "COORDINATED_RESET");

    private final RegisterFile registers;
    private final Optional<Queues> queues;
    private final Reg resetControl;
    private final int bothResetBits;
    private final int tableOffset;
    private final int pendingOffset;

    public MessagingUnit(Wiring wiring, Sram sram) {
        Unit unit = wiring.map().unit("mu");
        boolean hasQueues = wiring.keys().queues();
        registers = new RegisterFile(
                wiring.state(),
                unit.registers().stream()
                        .filter(register -> !QUEUE_PORTS.contains(register.name()))
                        .filter(register -> hasQueues || !register.has(Flag.ABSENT))
                        .toList());
        queues = hasQueues ? Optional.of(new Queues(wiring, registers, sram)) : Optional.empty();
        if (!hasQueues) {
            registers.field("MUCR", "QUEUE_ENABLE").readOnly();
        }
        resetControl = registers.get("IRCSR");
        bothResetBits = resetControl.field(RESET_REQUESTS.get(0)).mask()
                | resetControl.field(RESET_REQUESTS.get(1)).mask();
        tableOffset = registers.get("M_MT_MAR0").offset();
        pendingOffset = registers.get("M_MPBAR").offset();
        connectMailboxes();
        connectDoorbells(wiring.faults(FaultKind.DOORBELL_STUCK));
        connectResetRequests();
        connectTableWrites();
        wiring.bus().attach(new HostView(unit, registers, queues));
        wiring.attachToPmmr(registers);
    }

    public RegisterFile registers() {
        return registers;
    }

    public Optional<Queues> queues() {
        return queues;
    }

    /** Both bits of IRCSR together start an internal bus reset (p775). */
    public boolean wantsBusReset() {
        return (resetControl.get() & bothResetBits) == bothResetBits;
    }

    @Override
    public void reset(Reset reset) {
        for (Reg register : registers.all()) {
            boolean msix = register.offset() >= tableOffset && register.offset() <= pendingOffset;
            if (!msix || reset != Reset.INTERNAL_BUS) {
                register.reset(reset);
            }
        }
        queues.ifPresent(Queues::reset);
    }

    @Override
    public void settle() {
        queues.ifPresent(Queues::retryStalledWrites);
    }

    private void connectMailboxes() {
        for (int n = 0; n < 2; n++) {
            raiseOnWrite(registers.get("IMR" + n), Side.HOST, registers.field("IISR", "MESSAGE" + n));
            raiseOnWrite(registers.get("OMR" + n), Side.CORE, registers.field("OISR", "MESSAGE" + n));
        }
    }

    private void connectDoorbells(List<Fault> stuckBits) {
        Reg inbound = registers.get("IDR");
        Reg outbound = registers.get("ODR");
        registers.field("IISR", "DOORBELL").follow(inbound.field("NORMAL")::isSet);
        registers.field("IISR", "ERROR_DOORBELL").follow(inbound.field("ERROR")::isSet);
        registers.field("OISR", "DOORBELL").follow(outbound.field("SOFTWARE")::isSet);
        for (String line : INTERRUPT_LINES) {
            registers.field("OISR", line).follow(outbound.field(line)::isSet);
        }
        registers.field("OISR", "FIRMWARE").follow(registers.get("ORCSR").optionalField("FIRMWARE_INTERRUPT")::isSet);
        for (Fault fault : stuckBits) {
            for (Reg doorbell : List.of(inbound, outbound)) {
                Bits bit = new Bits(doorbell, 1 << fault.number(0));
                int level = fault.number(1);
                doorbell.show(value -> bit.insert(value, level));
                doorbell.onWrite((side, ones) -> bit.clear());
            }
        }
    }

    /** How a single request is withdrawn is not documented. Here the core writes 1 to its IISR bit. */
    private void connectResetRequests() {
        for (String name : RESET_REQUESTS) {
            Bits request = resetControl.field(name);
            Bits status = registers.field("IISR", name);
            status.follow(request::isSet);
            status.register().onWrite((side, ones) -> {
                if (side == Side.CORE && status.isIn(ones)) {
                    request.clear();
                }
            });
        }
    }

    private void connectTableWrites() {
        Bits tableWritten = registers.field("IISR", "MSIX_TABLE_WRITE");
        Reg.Listener listener = (side, ones) -> tableWritten.raise(); // p414
        for (Reg register : registers.all()) {
            if (register.offset() >= tableOffset && register.offset() < pendingOffset) {
                register.onWrite(listener);
            }
        }
    }

    private static void raiseOnWrite(Reg mailbox, Side sender, Bits status) {
        mailbox.onWrite((side, ones) -> {
            if (side == sender) {
                status.raise();
            }
        });
    }
}
