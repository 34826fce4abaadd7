package io.iopctl.emulator.internal.host;

import io.iopctl.pci.Bar;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.Width;
import java.util.Optional;

/** Programs a function's MSI and MSI-X capabilities as a kernel does. The caller holds the board's lock. */
final class InterruptSetup {
    private static final int MSI_ENABLE = 1;
    private static final int MSI_TWO_MESSAGES = 1 << 4;
    private static final int MSI_MESSAGE_COUNT = 7 << 4;
    private static final int MSI_ADDRESS = 0x04;
    private static final int MSI_UPPER_ADDRESS = 0x08;
    private static final int MSI_DATA = 0x0C;

    private static final int MSIX_ENABLE = 1 << 15;
    private static final int MSIX_FUNCTION_MASK = 1 << 14;
    private static final int MSIX_TABLE = 0x04;
    private static final int MSIX_BAR_BITS = 7;
    private static final int ENTRY_BYTES = 16;
    private static final int ENTRY_DATA = 0x08;
    private static final int ENTRY_CONTROL = 0x0C;

    private final Slot slot;
    private final int msi;
    private final int msix;

    InterruptSetup(Slot slot) {
        this.slot = slot;
        msi = slot.capability(Pci.MSI);
        msix = slot.capability(Pci.MSIX);
    }

    void enable(InterruptMode mode, int count) {
        slot.changeConfig(Pci.COMMAND, Pci.INTX_DISABLE, mode != InterruptMode.INTX);
        if (mode == InterruptMode.MSI) {
            slot.writeConfig(msi + MSI_ADDRESS, Width.DWORD, InterruptController.MESSAGE_ADDRESS);
            slot.writeConfig(msi + MSI_UPPER_ADDRESS, Width.DWORD, 0);
            slot.writeConfig(msi + MSI_DATA, Width.WORD, InterruptController.FIRST_DATA);
            slot.writeConfig(msi + Pci.CONTROL, Width.WORD, count > 1 ? MSI_ENABLE | MSI_TWO_MESSAGES : MSI_ENABLE);
        } else if (mode == InterruptMode.MSIX) {
            slot.writeConfig(msix + Pci.CONTROL, Width.WORD, MSIX_ENABLE | MSIX_FUNCTION_MASK);
            writeTable(count);
            slot.writeConfig(msix + Pci.CONTROL, Width.WORD, MSIX_ENABLE);
        }
    }

    /** Turns off whichever mode is on. */
    void disable() {
        if (msi != 0) {
            slot.changeConfig(msi + Pci.CONTROL, MSI_ENABLE | MSI_MESSAGE_COUNT, false);
        }
        if (msix != 0 && (slot.readConfig(msix + Pci.CONTROL, Width.WORD) & MSIX_ENABLE) != 0) {
            writeTable(0);
            slot.writeConfig(msix + Pci.CONTROL, Width.WORD, 0);
        }
        slot.changeConfig(Pci.COMMAND, Pci.INTX_DISABLE, false);
    }

    /** Points the first {@code count} entries at the interrupt controller, and masks the others. */
    private void writeTable(int count) {
        long place = slot.readConfig(msix + MSIX_TABLE, Width.DWORD);
        Optional<Bar> bar = slot.bars().stream()
                .filter(each -> each.index() == (place & MSIX_BAR_BITS))
                .findFirst();
        if (bar.isEmpty()) {
            return;
        }
        long command = slot.readConfig(Pci.COMMAND, Width.WORD);
        slot.writeConfig(Pci.COMMAND, Width.WORD, command | Pci.MEMORY_ENABLE);
        for (int n = 0; n < slot.interruptCount(InterruptMode.MSIX); n++) {
            long entry = bar.get().address() + (place & ~MSIX_BAR_BITS) + (long) ENTRY_BYTES * n;
            if (n < count) {
                slot.writeMemory(entry, Width.QWORD, InterruptController.MESSAGE_ADDRESS);
                slot.writeMemory(entry + ENTRY_DATA, Width.DWORD, (long) InterruptController.FIRST_DATA + n);
            }
            slot.writeMemory(entry + ENTRY_CONTROL, Width.DWORD, n < count ? 0 : 1);
        }
        slot.writeConfig(Pci.COMMAND, Width.WORD, command);
    }
}
