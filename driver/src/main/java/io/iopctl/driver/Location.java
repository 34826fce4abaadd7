package io.iopctl.driver;

import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import java.util.Optional;
import java.util.OptionalLong;

/** A {@link Target} on one board, ready to be read and written under the safety rules. */
public sealed interface Location permits RegisterLocation, AddressLocation {
    /** How a user would name it. */
    String name();

    /** The register here, if the map knows one. */
    Optional<Register> register();

    /** The field, if only that part of the register is meant. */
    Optional<Field> field();

    Region region();

    long offset();

    Width width();

    /** Reads the whole register or word, with one access. */
    long readWhole();

    /** Reads the field, or else the whole. */
    default long read() {
        long whole = readWhole();
        return field().map(field -> field.extract(whole)).orElse(whole);
    }

    /**
     * Writes the field, keeping its neighbours, or else the whole with one access.
     *
     * @return the register's value before, if a field was written
     */
    OptionalLong write(long value);
}
