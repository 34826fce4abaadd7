package io.iopctl.driver;

import io.iopctl.internal.forward.ForwardingRegion;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;

/** A region that has a check made before each access. */
final class CheckedRegion extends ForwardingRegion {
    private final Runnable check;

    CheckedRegion(Region region, Runnable check) {
        super(region);
        this.check = check;
    }

    @Override
    public long read(long offset, Width width) {
        check.run();
        return region.read(offset, width);
    }

    @Override
    public void write(long offset, Width width, long value) {
        check.run();
        region.write(offset, width, value);
    }
}
