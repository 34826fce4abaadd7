package io.iopctl.regmap;

/** What a register's offset counts from. */
public enum Space {
    /** Configuration space. */
    CONFIG,
    /** The block of peripheral registers on the internal bus. */
    PMMR,
    /** Address 0 of the internal bus, for a board's own registers. */
    BUS,
    /** The start of that BAR, for the registers of any other device. */
    BAR0,
    BAR1,
    BAR2,
    BAR3,
    BAR4,
    BAR5,
    /** The header of a PCI capability. */
    CAPABILITY,
    /** The header of an extended capability. */
    EXTENDED,
    /** Nothing: only the core's coprocessor instructions reach it. */
    COPROCESSOR;

    public String label() {
        return Labels.of(this);
    }
}
