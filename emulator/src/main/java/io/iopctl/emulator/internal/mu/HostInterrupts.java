package io.iopctl.emulator.internal.mu;

import io.iopctl.emulator.internal.atu.Atu;
import io.iopctl.emulator.internal.atu.Upstream;
import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.BusAbort;
import io.iopctl.emulator.internal.core.InterruptSink;
import io.iopctl.emulator.internal.core.Part;
import io.iopctl.emulator.internal.core.Reg;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Target;
import io.iopctl.emulator.internal.core.ViolationLog;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.setup.Fault;
import io.iopctl.emulator.internal.setup.FaultKind;
import io.iopctl.emulator.internal.state.Cell;
import io.iopctl.pci.InterruptMode;
import java.util.List;
import java.util.Optional;

/**
 * Turns the unmasked causes in OISR into MSI-X, MSI or INTx (p406-408, p434). A message goes out when its cause
 * rises, and not again until the cause has fallen.
 */
public final class HostInterrupts implements Part {
    /** The causes of each MSI-X entry (p408). */
    private static final List<List<String>> ENTRY_CAUSES = List.of(
            List.of("MESSAGE0"),
            List.of("MESSAGE1"),
            List.of("DOORBELL", "FIRMWARE"),
            List.of("OUTBOUND_POST"),
            List.of("PCI_INTA"),
            List.of("PCI_INTB"),
            List.of("PCI_INTC"),
            List.of("PCI_INTD"));

    private record Entry(int causes, Reg address, Reg upperAddress, Reg data, Bits mask) {}

    private final Entry[] entries = new Entry[ENTRY_CAUSES.size()];
    private final Reg status;
    private final Reg mask;
    private final int postQueue;
    private final Bits pending;
    private final Optional<Bits> singleVector;
    private final Bits msixEnable;
    private final Bits functionMask;
    private final Bits msiEnable;
    private final Bits msiTwoMessages;
    private final Reg msiAddress;
    private final Reg msiUpperAddress;
    private final Reg msiData;
    private final Bits intxDisable;
    private final Upstream upstream;
    private final InterruptSink host;
    private final ViolationLog violations;

    /** The causes that have had their message. */
    private final Cell signalled;

    private int deadVectors;

    public HostInterrupts(Wiring wiring, MessagingUnit unit, Atu atu, InterruptSink host) {
        RegisterFile mu = unit.registers();
        RegisterFile config = atu.registers();
        this.host = host;
        upstream = atu.upstream();
        violations = wiring.violations();
        signalled = wiring.state().cell("mu.signalled", 0);
        status = mu.get("OISR");
        mask = mu.get("OIMR");
        postQueue = status.field("OUTBOUND_POST").mask();
        pending = mu.field("M_MPBAR", "PENDING");
        singleVector = mu.find("MMCR").map(control -> control.optionalField("SINGLE_VECTOR"));
        msixEnable = config.field("MSIX_MCR", "ENABLE");
        functionMask = config.field("MSIX_MCR", "FUNCTION_MASK");
        msiEnable = config.field("MESSAGE_CONTROL", "ENABLE");
        msiTwoMessages = config.field("MESSAGE_CONTROL", "MULTIPLE_ENABLE");
        msiAddress = config.get("MESSAGE_ADDRESS");
        msiUpperAddress = config.get("MESSAGE_UPPER_ADDRESS");
        msiData = config.get("MESSAGE_DATA");
        intxDisable = config.field("ATUCMD", "INTX_DISABLE");
        config.field("ATUSR", "INTX_STATUS").follow(this::wantsIntx);
        for (int n = 0; n < entries.length; n++) {
            int causes = 0;
            for (String cause : ENTRY_CAUSES.get(n)) {
                causes |= status.field(cause).mask();
            }
            entries[n] = new Entry(
                    causes,
                    mu.get("M_MT_MAR" + n),
                    mu.get("M_MT_MUAR" + n),
                    mu.get("M_MT_MDR" + n),
                    mu.field("M_MT_MVCR" + n, "MASK"));
        }
        for (Fault fault : wiring.faults(FaultKind.VECTOR_DEAD)) {
            deadVectors |= 1 << fault.number(0);
        }
    }

    @Override
    public void reset(Reset reset) {
        signalled.set(0);
    }

    @Override
    public void settle() {
        if (msixEnable.isSet()) {
            signalByMsix();
        } else if (msiEnable.isSet()) {
            signalByMsi();
        } else {
            signalled.set(0);
        }
        host.intx(!intxDisable.isSet() && wantsIntx());
    }

    private int causes() {
        return status.get() & ~mask.get();
    }

    private boolean wantsIntx() {
        return !msixEnable.isSet() && !msiEnable.isSet() && causes() != 0;
    }

    private void signalByMsix() {
        int causes = causes();
        // PCI has a pending bit fall with its cause.
        pending.set((pending.get() | entriesOf(causes & ~(int) signalled.get())) & entriesOf(causes));
        signalled.set(causes);
        if (!pending.isSet() || functionMask.isSet() || !upstream.mayMaster()) {
            return;
        }
        for (int n = 0; n < entries.length; n++) {
            Entry entry = entries[n];
            boolean unmasked = !entry.mask.isSet() || host.shadowsMsixTable();
            if ((pending.get() & (1 << n)) != 0 && unmasked && host.isReadyFor(InterruptMode.MSIX, n)) {
                send(InterruptMode.MSIX, n, entry.upperAddress, entry.address, entry.data.get());
                pending.set(pending.get() & ~(1 << n));
            }
        }
    }

    private int entriesOf(int causes) {
        int found = 0;
        for (int n = 0; n < entries.length; n++) {
            found |= (causes & entries[n].causes) != 0 ? 1 << n : 0;
        }
        boolean folded = singleVector.isPresent() && singleVector.get().isSet(); // p440
        return folded ? Math.min(found, 1) : found;
    }

    /** With two messages the post queue has its own (p434). That it is the second is made up. */
    private void signalByMsi() {
        int causes = causes();
        int risen = causes & ~(int) signalled.get();
        if (!upstream.mayMaster() || !host.isReadyFor(InterruptMode.MSI, 0)) {
            signalled.set(causes & ~risen);
            return;
        }
        boolean two = msiTwoMessages.isSet();
        int shared = two ? risen & ~postQueue : risen;
        if (shared != 0) {
            send(InterruptMode.MSI, 0, msiUpperAddress, msiAddress, two ? msiData.get() & ~1 : msiData.get());
        }
        if (shared != risen) {
            send(InterruptMode.MSI, 1, msiUpperAddress, msiAddress, msiData.get() | 1);
        }
        signalled.set(causes);
    }

    private void send(InterruptMode mode, int vector, Reg upperAddress, Reg lowerAddress, int data) {
        long address = ((long) upperAddress.get() << Integer.SIZE) | Integer.toUnsignedLong(lowerAddress.get());
        if ((deadVectors & (1 << vector)) != 0 || host.message(mode, vector, address, data)) {
            return;
        }
        try {
            upstream.write(address, Target.ALL_LANES, data);
        } catch (BusAbort abort) {
            violations.add(mode.label() + " message " + vector, abort);
        }
    }
}
