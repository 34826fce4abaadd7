package io.iopctl.driver.atu;

import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import java.util.stream.Stream;

/** The two ATUs have the same fields under different names. */
final class AtuFields {
    private AtuFields() {}

    /** The field that holds an address, or half of one. */
    static Field address(RegisterHandle handle) {
        return firstOf(handle, "ADDRESS", "ADDRESS_HIGH", "BASE", "BASE_HIGH");
    }

    static Field firstOf(RegisterHandle handle, String... names) {
        Register register = handle.register();
        return Stream.of(names)
                .flatMap(name -> register.findField(name).stream())
                .findFirst()
                .orElseGet(() -> register.field(names[0]));
    }

    /** A field's bits, or none where this register lacks the field. */
    static long bitsOf(RegisterHandle handle, String name) {
        return handle.register().findField(name).map(Field::knownMask).orElse(0L);
    }

    static long withBits(long value, long bits, boolean set) {
        return set ? value | bits : value & ~bits;
    }
}
