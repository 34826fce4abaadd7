package io.iopctl.emulator.internal.memory;

import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.Peripheral;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.sc.BridgeWindow;
import io.iopctl.emulator.internal.state.Cell;
import io.iopctl.regmap.Unit;
import java.util.Arrays;
import java.util.List;

/** The SRAM's ECC logic (p519-533). It is asked only about words whose check bits are wrong. */
public final class SramController extends Peripheral {
    private final BridgeWindow window;
    private final boolean behindBridge;

    /** The syndrome of each data bit: the G-matrix (p521). */
    private final int[] columns = new int[Integer.SIZE];

    private final Bits checking;
    private final Bits correcting;
    private final Bits reportSingle;
    private final Bits reportMulti;
    private final Bits logged;
    private final Bits loggedMulti;
    private final Bits loggedSyndrome;
    private final Bits loggedAddress;

    public SramController(Wiring wiring, BridgeWindow window) {
        super(wiring, "smcu");
        this.window = window;
        Unit facts = wiring.map().unit("smcu");
        behindBridge = facts.constant("BEHIND_BRIDGE").value() != 0;
        Arrays.setAll(columns, bit -> (int) facts.constant("SYNDROME_" + bit).value());
        checking = registers.field("SECR", "ECC_ENABLE");
        correcting = registers.field("SECR", "CORRECT_ENABLE");
        reportSingle = registers.field("SECR", "SINGLE_REPORT");
        reportMulti = registers.field("SECR", "MULTI_REPORT");
        List.of(checking, correcting, reportSingle, reportMulti).forEach(enable -> enable.preset(1));
        logged = registers.field("SMCISR", "ECC_ERROR");
        loggedMulti = registers.field("SELOGR", "MULTI_BIT");
        loggedSyndrome = registers.field("SELOGR", "SYNDROME");
        loggedAddress = registers.field("SEAR", "ADDRESS");
        registers.field("SMCISR", "PARITY_ERROR").readOnly();
        for (String name : List.of("SRAMBAR", "SRAMUBAR", "SELOGR", "SEAR", "SPAR", "SPUAR")) {
            new Bits(registers.get(name), -1).readOnly();
        }
        Bits mask = registers.field("SECTST", "MASK");
        Cell copy = testMask(wiring);
        mask.register().onWrite((side, ones) -> copy.set(mask.get()));
    }

    /** A copy of SECTST's mask, which lets the SRAM be written without building this unit. */
    static Cell testMask(Wiring wiring) {
        return wiring.state().cell("smcu.test-mask", 0);
    }

    @Override
    public boolean claims(long address) {
        return super.claims(address) && (!behindBridge || window.covers(address));
    }

    /** With ECC off, reads are not checked (p527). */
    boolean isChecking() {
        return checking.isSet();
    }

    boolean isMultiBit(int syndrome) {
        return Integer.bitCount(syndrome) != 1 && flippedDataBit(syndrome) == 0;
    }

    /** Logs the error, and returns the data with whatever correction is possible and enabled. */
    int handle(long address, int syndrome, int data) {
        boolean multi = isMultiBit(syndrome);
        if ((multi ? reportMulti : reportSingle).isSet() && !logged.isSet()) {
            loggedMulti.set(multi ? 1 : 0);
            loggedSyndrome.set(syndrome);
            loggedAddress.set((int) address >>> loggedAddress.lsb());
            logged.raise();
        }
        return correcting.isSet() ? data ^ flippedDataBit(syndrome) : data;
    }

    private int flippedDataBit(int syndrome) {
        for (int bit = 0; bit < columns.length; bit++) {
            if (columns[bit] == syndrome) {
                return 1 << bit;
            }
        }
        return 0;
    }
}
