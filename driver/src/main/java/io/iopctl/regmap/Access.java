package io.iopctl.regmap;

/** What a write from one side does to a field. */
public enum Access {
    RW,
    RO,
    WO,
    /** Writing 1 clears. */
    RC,
    /** Writing 1 sets. */
    RS,
    /** No access. */
    NA,
    UNKNOWN;

    public String label() {
        return this == UNKNOWN ? "?" : Labels.of(this);
    }
}
