package io.iopctl.driver.access;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Region;

/** Checks a whole range before the first of its accesses, so that a bad one changes nothing. */
public final class Ranges {
    private Ranges() {}

    public static void check(Region region, long offset, long length) {
        if (offset < 0 || length < 0 || length > region.size() || offset > region.size() - length) {
            throw new BadInputException(Numbers.size(length) + " at " + region.name() + ":" + Hex.of(offset)
                    + " would run past the end: " + region.name() + " has " + Numbers.size(region.size()));
        }
    }
}
