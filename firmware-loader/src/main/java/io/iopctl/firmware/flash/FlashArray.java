package io.iopctl.firmware.flash;

import io.iopctl.driver.internal.Ranges;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;

/** The contents of a flash that is in array mode. Reading them takes no command, and so disturbs nobody. */
public final class FlashArray {
    /** The peripheral bus serves a read with one burst of up to four cycles (p546). */
    private static final int BURST_CYCLES = 4;

    private final Region region;
    private final Width burst;

    public FlashArray(Region region, Width busWidth) {
        this.region = region;
        burst = Width.ofBits(BURST_CYCLES * busWidth.bits());
    }

    public long size() {
        return region.size();
    }

    public byte[] read(long offset, int length) {
        Ranges.check(region, offset, length);
        int skipped = (int) (offset % burst.bytes());
        long[] bursts = new long[length == 0 ? 0 : (skipped + length + burst.bytes() - 1) / burst.bytes()];
        region.readAll(offset - skipped, burst, bursts);
        byte[] data = new byte[length];
        for (int at = skipped; at < skipped + length; at++) {
            data[at - skipped] = (byte) (bursts[at / burst.bytes()] >>> (Byte.SIZE * (at % burst.bytes())));
        }
        return data;
    }
}
