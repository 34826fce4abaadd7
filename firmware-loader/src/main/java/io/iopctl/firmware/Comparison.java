package io.iopctl.firmware;

import io.iopctl.error.CancelledException;
import io.iopctl.firmware.flash.FlashArray;
import io.iopctl.firmware.image.Image;
import io.iopctl.firmware.image.Segment;
import io.iopctl.firmware.update.Progress;
import java.util.OptionalLong;

/**
 * How a flash compares with an image.
 *
 * @param first the offset of the first byte that differs; empty if all match
 */
public record Comparison(long differingBytes, OptionalLong first) {
    private static final int CHUNK = 64 << 10;

    /** Compares the bytes of an image whose addresses are flash offsets. Its gaps are not looked at. */
    public static Comparison of(FlashArray flash, Image image, Progress progress) {
        long differing = 0;
        long done = 0;
        long total = image.size();
        OptionalLong first = OptionalLong.empty();
        for (Segment segment : image.segments()) {
            byte[] wanted = segment.bytes();
            for (int start = 0; start < wanted.length; start += CHUNK) {
                CancelledException.throwIfInterrupted();
                byte[] found = flash.read(segment.address() + start, Math.min(CHUNK, wanted.length - start));
                for (int at = 0; at < found.length; at++) {
                    if (found[at] != wanted[start + at] && differing++ == 0) {
                        first = OptionalLong.of(segment.address() + start + at);
                    }
                }
                done += found.length;
                progress.advance("verifying", done, total);
            }
        }
        return new Comparison(differing, first);
    }
}
