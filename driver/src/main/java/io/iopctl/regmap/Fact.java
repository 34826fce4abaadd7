package io.iopctl.regmap;

/** Something in the map that may be unknown: a register's offset, a field's position or a constant's value. */
public sealed interface Fact permits Register, Field, Constant {
    String unit();

    String name();

    /** The name with its unit, and its register if it is a field. */
    String qualifiedName();

    boolean isKnown();

    Provenance provenance();

    String meaning();

    default Grade grade() {
        return provenance().grade();
    }
}
