package io.iopctl.regmap;

import io.iopctl.error.BadInputException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Internal;
import io.iopctl.internal.text.Suggestions;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * A register and its fields. A bit without a field is reserved or unknown.
 *
 * @param width 8, 16, 24 or 32 bits
 * @param reset empty when unknown or set by a strap
 * @param fields highest bits first; those whose position is unknown come last
 */
public record Register(
        String unit,
        String name,
        Space space,
        OptionalLong knownOffset,
        int width,
        OptionalLong reset,
        Set<Flag> flags,
        List<Field> fields,
        Provenance provenance,
        String meaning)
        implements Fact {

    @Override
    public String qualifiedName() {
        return unit + "." + name;
    }

    @Override
    public boolean isKnown() {
        return knownOffset.isPresent() || space == Space.COPROCESSOR;
    }

    /** The offset in its space, which must be known and on a bus. */
    public long offset() {
        if (space == Space.COPROCESSOR) {
            throw new UnavailableException(
                    name + " is a coprocessor register of the XScale core; a host cannot reach it");
        }
        UnknownFactsException.require(this);
        return knownOffset.getAsLong();
    }

    public int bytes() {
        return width / Byte.SIZE;
    }

    /** All bits of the register. */
    public long mask() {
        return (1L << width) - 1;
    }

    public boolean has(Flag flag) {
        return flags.contains(flag);
    }

    /** Whether a dump may read it unasked. */
    public boolean isSafeToRead() {
        return knownOffset.isPresent() && !mayHaveReadEffect() && !has(Flag.ABSENT) && !has(Flag.UNCONFIRMED);
    }

    /** Whether reading its address may change something, be it through another register that shares it. */
    public boolean mayHaveReadEffect() {
        return has(Flag.READ_EFFECT) || has(Flag.ALIAS);
    }

    /** The fields whose position is known. */
    public List<Field> knownFields() {
        return fields.stream().filter(Field::isKnown).toList();
    }

    /** Finds a field by name, in any letter case. */
    public Optional<Field> findField(String fieldName) {
        for (Field field : fields) {
            if (field.name().equalsIgnoreCase(fieldName)) {
                return Optional.of(field);
            }
        }
        return Optional.empty();
    }

    public Field field(String fieldName) {
        return findField(fieldName).orElseThrow(() -> {
            List<String> names = fields.stream().map(Field::name).toList();
            String hint = Suggestions.hint(fieldName, names);
            return new BadInputException(name + " has no field '" + fieldName + "'"
                    + (hint.isEmpty() && !names.isEmpty() ? "; it has " + String.join(", ", names) : hint));
        });
    }

    /** The bits that have one access rule from one side. */
    public long bitsWith(Side side, Access access) {
        long bits = 0;
        for (Field field : fields) {
            bits |= field.access(side) == access ? field.knownMask() : 0;
        }
        return bits;
    }

    /**
     * The bits where writing back a 1 that was read would clear or set something. Where one side's rule is unknown,
     * the other's is taken as a warning.
     *
     * @hidden
     */
    @Internal
    public long bitsActingOnOne(Side side) {
        Side other = side == Side.HOST ? Side.CORE : Side.HOST;
        long suspected = bitsWith(side, Access.UNKNOWN) & (bitsWith(other, Access.RC) | bitsWith(other, Access.RS));
        return bitsWith(side, Access.RC) | bitsWith(side, Access.RS) | suspected;
    }
}
