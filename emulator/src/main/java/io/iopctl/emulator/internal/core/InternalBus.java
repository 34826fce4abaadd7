package io.iopctl.emulator.internal.core;

import io.iopctl.emulator.Violation;
import io.iopctl.internal.text.Hex;
import java.util.Arrays;

/** The 36-bit internal bus, as the south side sees it. The first target that claims an address gets it. */
public final class InternalBus {
    private Target[] targets = {};
    private boolean stirred;

    public void attach(Target target) {
        targets = Arrays.copyOf(targets, targets.length + 1);
        targets[targets.length - 1] = target;
    }

    /** The target of an access of that many bytes. */
    public Target decode(long address, int bytes, boolean write) {
        for (Target target : targets) {
            if (target.claims(address)) {
                if (bytes > Integer.BYTES && !target.takesBursts(address)) {
                    throw BusAbort.mistake(
                            Violation.Kind.BAD_WIDTH,
                            "the register at internal address " + Hex.of(address, 8) + " takes at most 32 bits");
                }
                stirred |= write ? target.hasSideEffects() : target.readHasSideEffects(address);
                return target;
            }
        }
        throw BusAbort.mistake(
                Violation.Kind.UNCLAIMED_ADDRESS, "no unit claims internal address " + Hex.of(address, 8));
    }

    /** Whether an access since the last call may have given a unit work. */
    public boolean takeStirred() {
        boolean was = stirred;
        stirred = false;
        return was;
    }
}
