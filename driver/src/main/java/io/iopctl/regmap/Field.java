package io.iopctl.regmap;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * A run of bits in a register.
 *
 * @param knownMask the bits in place, or 0 when their position is unknown
 * @param reset not shifted; empty when unknown or set by a strap
 * @param values names of particular values
 */
public record Field(
        String unit,
        String register,
        String name,
        long knownMask,
        Access host,
        Access core,
        OptionalLong reset,
        Set<Flag> flags,
        Map<Long, String> values,
        Provenance provenance,
        String meaning)
        implements Fact {

    @Override
    public String qualifiedName() {
        return unit + "." + register + "." + name;
    }

    @Override
    public boolean isKnown() {
        return knownMask != 0;
    }

    /** The bits in place. Like everything below, it needs the position to be known. */
    public long mask() {
        UnknownFactsException.require(this);
        return knownMask;
    }

    public int lsb() {
        return Long.numberOfTrailingZeros(mask());
    }

    public int msb() {
        return Long.SIZE - 1 - Long.numberOfLeadingZeros(mask());
    }

    public long maxValue() {
        return mask() >>> lsb();
    }

    /** This field's value within a register's. */
    public long extract(long registerValue) {
        return (registerValue & mask()) >>> lsb();
    }

    public boolean isSet(long registerValue) {
        return (registerValue & mask()) != 0;
    }

    /** A field value shifted into place. One that is too wide is refused. */
    public long place(long value) {
        if ((value & ~maxValue()) != 0) {
            throw new BadInputException(Hex.of(value) + " does not fit in " + register + "." + name + " (bits " + bits()
                    + ", at most " + Hex.of(maxValue()) + ")");
        }
        return value << lsb();
    }

    /** A register's value with this field replaced. */
    public long insert(long registerValue, long value) {
        return (registerValue & ~mask()) | place(value);
    }

    public Access access(Side side) {
        return side == Side.HOST ? host : core;
    }

    public Optional<String> valueName(long value) {
        return Optional.ofNullable(values.get(value));
    }

    /** The position as the manual prints it: {@code 7}, {@code 15:8}, or {@code ?}. */
    public String bits() {
        if (!isKnown()) {
            return "?";
        }
        return msb() == lsb() ? Integer.toString(lsb()) : msb() + ":" + lsb();
    }
}
