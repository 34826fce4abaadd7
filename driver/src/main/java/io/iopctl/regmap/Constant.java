package io.iopctl.regmap;

import java.util.OptionalLong;

/** A number that belongs to a unit but is no register: a base address, a size, a code. */
public record Constant(String unit, String name, OptionalLong knownValue, Provenance provenance, String meaning)
        implements Fact {

    @Override
    public String qualifiedName() {
        return unit + "." + name;
    }

    @Override
    public boolean isKnown() {
        return knownValue.isPresent();
    }

    /** The value, which must be known. */
    public long value() {
        UnknownFactsException.require(this);
        return knownValue.getAsLong();
    }
}
