package io.iopctl.driver;

import io.iopctl.pci.Region;
import io.iopctl.pci.Width;

/** A region that has a check made before each access. */
record CheckedRegion(Region region, Runnable check) implements Region {
    @Override
    public String name() {
        return region.name();
    }

    @Override
    public long size() {
        return region.size();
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
