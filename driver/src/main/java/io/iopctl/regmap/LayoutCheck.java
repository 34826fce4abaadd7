package io.iopctl.regmap;

import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds what makes a register or field impossible: misalignment, overlap, or not fitting. */
final class LayoutCheck {
    private final RegisterMap map;
    private @Nullable List<Register> inPmmr;

    LayoutCheck(RegisterMap map) {
        this.map = map;
    }

    Optional<String> problem(Fact fact) {
        if (fact instanceof Register register) {
            return placement(register).or(() -> contents(register));
        }
        if (fact instanceof Field field) {
            return position(field, map.unit(field.unit()).register(field.register()));
        }
        return Optional.empty();
    }

    private Optional<String> placement(Register register) {
        if (register.knownOffset().isEmpty()) {
            return Optional.empty();
        }
        long offset = register.offset();
        String placed = register.name() + " at " + Hex.of(offset);
        long size = sizeOf(register.space());
        if (offset < 0 || offset + register.bytes() > size) {
            return Optional.of(placed + " is outside the " + register.space().label() + " space, which has "
                    + Numbers.size(size) + "; give an offset, not a full address");
        }
        boolean aligned = register.bytes() == 3 ? offset % Integer.BYTES <= 1 : offset % register.bytes() == 0;
        if (!aligned) {
            return Optional.of(placed + " is not aligned to its width of " + register.width() + " bits");
        }
        return neighbours(register)
                .filter(other ->
                        overlap(register, other) && !other.qualifiedName().equals(register.qualifiedName()))
                .findFirst()
                .map(other -> placed + " overlaps " + other.qualifiedName() + " ("
                        + other.grade().label() + "); add the flag 'alias' if they really share an address");
    }

    /** The two ATUs describe the same configuration space, so only the PMMR block is checked across units. */
    private Stream<Register> neighbours(Register register) {
        if (register.space() != Space.PMMR) {
            return map.unit(register.unit()).registers().stream();
        }
        if (inPmmr == null) {
            inPmmr = map.units().stream()
                    .flatMap(unit -> unit.registers().stream())
                    .filter(other -> other.space() == Space.PMMR)
                    .toList();
        }
        return inPmmr.stream();
    }

    private static boolean overlap(Register a, Register b) {
        return b.knownOffset().isPresent()
                && !a.has(Flag.ALIAS)
                && !b.has(Flag.ALIAS)
                && a.offset() < b.offset() + b.bytes()
                && b.offset() < a.offset() + a.bytes();
    }

    private long sizeOf(Space space) {
        Unit addresses = map.unit("map");
        return switch (space) {
            case PMMR -> addresses.constant("PMMR_SIZE").value();
            case BUS -> 1L << addresses.constant("ADDRESS_BITS").value();
            case BAR0, BAR1, BAR2, BAR3, BAR4, BAR5 -> Long.highestOneBit(Long.MAX_VALUE);
            default -> addresses.constant("ATU_SIZE").value();
        };
    }

    private static Optional<String> contents(Register register) {
        if ((register.reset().orElse(0) & ~register.mask()) != 0) {
            return Optional.of(
                    "the reset value of " + register.name() + " does not fit in " + register.width() + " bits");
        }
        return register.fields().stream()
                .flatMap(field -> fit(field, register).stream())
                .findFirst();
    }

    private static Optional<String> position(Field field, Register register) {
        return fit(field, register)
                .or(() -> register.fields().stream()
                        .filter(other ->
                                !other.name().equals(field.name()) && (other.knownMask() & field.knownMask()) != 0)
                        .findFirst()
                        .map(other -> field.name() + " (bits " + field.bits() + ") overlaps " + other.name() + " (bits "
                                + other.bits() + ", " + other.grade().label() + ") in " + register.name()));
    }

    private static Optional<String> fit(Field field, Register register) {
        if ((field.knownMask() & ~register.mask()) != 0) {
            return Optional.of(field.name() + " (bits " + field.bits() + ") does not fit in the " + register.width()
                    + " bits of " + register.name());
        }
        if (field.isKnown() && (field.reset().orElse(0) & ~field.maxValue()) != 0) {
            return Optional.of("the reset value of " + field.name() + " does not fit in bits " + field.bits()
                    + "; write it unshifted");
        }
        return Optional.empty();
    }
}
