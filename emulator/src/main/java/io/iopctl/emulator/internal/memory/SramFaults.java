package io.iopctl.emulator.internal.memory;

import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.setup.Fault;
import io.iopctl.emulator.internal.setup.FaultKind;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The injected defects of the SRAM array. Offsets are those of words. */
final class SramFaults {
    private record StuckBit(int offset, int mask, int value) {}

    private record Coupling(int offset, int mask, int victimOffset, int victimMask) {}

    private static final int EVERY_WORD = -1;

    private final StuckBit[] stuckBits;
    private final Coupling[] couplings;
    private final int[] shorts;
    private final int[] uncorrectable;
    private int linesLow;
    private int linesHigh;

    SramFaults(Wiring wiring) {
        List<StuckBit> stuck = new ArrayList<>();
        for (Fault fault : wiring.faults(FaultKind.SRAM_STUCK)) {
            stuck.add(new StuckBit(fault.number(0), 1 << fault.number(1), fault.number(2) << fault.number(1)));
        }
        for (Fault fault : wiring.faults(FaultKind.SRAM_DATA_LINE)) {
            stuck.add(new StuckBit(EVERY_WORD, 1 << fault.number(0), fault.number(1) << fault.number(0)));
        }
        for (Fault fault : wiring.faults(FaultKind.SRAM_ADDR_LINE)) {
            linesLow |= (1 - fault.number(1)) << fault.number(0);
            linesHigh |= fault.number(1) << fault.number(0);
        }
        stuckBits = stuck.toArray(new StuckBit[0]);
        couplings = wiring.faults(FaultKind.SRAM_COUPLING).stream()
                .map(fault ->
                        new Coupling(fault.number(0), 1 << fault.number(1), fault.number(2), 1 << fault.number(3)))
                .toArray(Coupling[]::new);
        shorts = wiring.faults(FaultKind.SRAM_ADDR_SHORT).stream()
                .mapToInt(fault -> (1 << fault.number(0)) | (1 << fault.number(1)))
                .toArray();
        uncorrectable = wiring.faults(FaultKind.SRAM_ECC).stream()
                .mapToInt(fault -> fault.number(0))
                .toArray();
    }

    /** The word that the address lines really select. */
    int select(int offset) {
        int selected = offset;
        for (int pair : shorts) {
            if ((selected & pair) != pair) {
                selected &= ~pair;
            }
        }
        return (selected & ~linesLow) | linesHigh;
    }

    /** What is read from a word that holds {@code stored}. */
    int sense(int offset, int stored) {
        int value = stored;
        for (StuckBit bit : stuckBits) {
            if (bit.offset == offset || bit.offset == EVERY_WORD) {
                value = (value & ~bit.mask) | bit.value;
            }
        }
        return value;
    }

    boolean isUncorrectable(int offset) {
        for (int bad : uncorrectable) {
            if (bad == offset) {
                return true;
            }
        }
        return false;
    }

    /** Inverts the victims of the bits that a write has changed. */
    void disturb(ByteBuffer array, int offset, int changed) {
        for (Coupling coupling : couplings) {
            if (coupling.offset == offset && (changed & coupling.mask) != 0) {
                array.putInt(coupling.victimOffset, array.getInt(coupling.victimOffset) ^ coupling.victimMask);
            }
        }
    }
}
