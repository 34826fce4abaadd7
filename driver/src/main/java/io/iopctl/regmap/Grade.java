package io.iopctl.regmap;

/** How far a fact can be trusted. A row has the grade of its weakest part. */
public enum Grade {
    /** From this chip's manual, or the PCI standard. */
    MANUAL,
    /** From a sister chip or a public driver. */
    FAMILY,
    /** Reasoned, not read. */
    ASSUMED,
    /** From the user's overlay. */
    USER,
    /** Made up, so that the emulator can run. */
    STAND_IN,
    UNKNOWN;

    public String label() {
        return Labels.of(this);
    }
}
