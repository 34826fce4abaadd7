package io.iopctl.firmware;

import io.iopctl.driver.internal.Ranges;
import io.iopctl.error.BadInputException;
import io.iopctl.firmware.image.Image;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.util.OptionalLong;

/**
 * A memory that an image goes into.
 *
 * @param base where the cores see it, and so where an image may be linked for
 */
record Placement(String name, long base, long size) {
    /** The image with offsets in this memory as its addresses. */
    Image place(Image image, OptionalLong offset) {
        long span = image.end() - image.start();
        if (span > size) {
            throw new BadInputException("the image spans " + Numbers.size(span) + ", from " + Hex.of(image.start())
                    + ", but the " + name + " has " + Numbers.size(size));
        }
        if (offset.isPresent()) {
            Ranges.check(name, size, offset.getAsLong(), span);
            return image.movedTo(offset.getAsLong());
        }
        if (image.end() <= size) {
            return image;
        }
        if (image.start() >= base && image.end() <= base + size) {
            return image.movedTo(image.start() - base);
        }
        throw new BadInputException("the image lies at " + Hex.of(image.start()) + " to " + Hex.of(image.end() - 1)
                + ", outside the " + name + ", which has " + Numbers.size(size) + " at bus:" + Hex.of(base)
                + ". Say where its first byte goes with --offset");
    }
}
