package io.iopctl.regmap;

/** A warning or a property that goes with a register or field. */
public enum Flag {
    /** Reading changes state, or may. Dumps skip it. */
    READ_EFFECT,
    /** Writing sets something off, so writing the old value back undoes nothing. */
    WRITE_EFFECT,
    /** Survives a warm or hot reset. */
    STICKY,
    /** Documented for the 81341 and 81348 only. Dumps skip it. */
    ABSENT,
    /** Carried over from another chip or unit; not to be written on that strength. */
    UNCONFIRMED,
    /** Shares its address with another register, whose read may have an effect. Dumps skip it. */
    ALIAS;

    public String label() {
        return Labels.of(this);
    }
}
