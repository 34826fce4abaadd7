package io.iopctl.driver.i2c;

import io.iopctl.driver.internal.Ranges;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.Internal;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A size of 24Cxx EEPROM. Where makers differ, the page is the smallest that any of them uses. */
public record EepromType(String name, int size, int pageSize, int addressBytes) {
    private static final List<EepromType> ALL = List.of(
            new EepromType("24c01", 128, 8, 1),
            new EepromType("24c02", 256, 8, 1),
            new EepromType("24c04", 512, 16, 1),
            new EepromType("24c08", 1 << 10, 16, 1),
            new EepromType("24c16", 2 << 10, 16, 1),
            new EepromType("24c32", 4 << 10, 32, 2),
            new EepromType("24c64", 8 << 10, 32, 2),
            new EepromType("24c128", 16 << 10, 64, 2),
            new EepromType("24c256", 32 << 10, 64, 2),
            new EepromType("24c512", 64 << 10, 128, 2));

    /** Takes makers' spellings too: {@code 24C02}, {@code AT24C02}, {@code 24LC02B}. */
    public static EepromType named(String text) {
        String plain = text.strip().toLowerCase(Locale.ROOT).replaceFirst("^[a-z]*24[a-z]*([0-9]+)[a-z]?$", "24c$1");
        return ALL.stream()
                .filter(type -> type.name.equals(plain))
                .findFirst()
                .orElseThrow(() -> new BadInputException("there is no EEPROM type '" + text + "'; the types are "
                        + ALL.stream().map(EepromType::name).collect(Collectors.joining(", "))));
    }

    /**
     * Refuses a range that does not fit.
     *
     * @hidden
     */
    @Internal
    public void checkRange(long offset, long length) {
        Ranges.check(name, size, offset, length);
    }

    /** The bytes behind one bus address. A larger part answers at several. */
    int blockSize() {
        return 1 << (Byte.SIZE * addressBytes);
    }
}
