package io.iopctl.driver.internal;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Region;

/** Checks a whole range before the first of its accesses, so that a bad one changes nothing. */
public final class Ranges {
    private Ranges() {}

    public static void check(Region region, long offset, long length) {
        check(region.name(), region.size(), offset, length);
    }

    public static void check(String name, long size, long offset, long length) {
        if (offset < 0 || length < 0 || length > size || offset > size - length) {
            throw new BadInputException(Numbers.size(length) + " at " + name + ":" + Hex.of(offset)
                    + " would run past the end: " + name + " has " + Numbers.size(size));
        }
    }
}
