package io.iopctl.emulator.internal.core;

/** How far a reset reaches, least first. */
public enum Reset {
    /** Keeps configuration space and the MSI-X table (p774, p425-429). */
    INTERNAL_BUS,
    /** From the host. Keeps sticky bits (p280). */
    HOT,
    POWER_ON
}
