package io.iopctl.emulator.internal.core;

import java.util.List;

/** How far a reset reaches, least first. */
public enum Reset {
    /** Keeps configuration space and the MSI-X table (p774, p425-429). */
    INTERNAL_BUS,
    /** From the host. Keeps sticky bits (p280). */
    HOT,
    POWER_ON;

    private static final List<Reset> ALL = List.of(values());

    /** How a cell holds it. Zero is left to mean no reset. */
    public long code() {
        return 1L + ALL.indexOf(this);
    }

    public static Reset ofCode(long code) {
        return ALL.get(Math.floorMod(code - 1, ALL.size()));
    }
}
