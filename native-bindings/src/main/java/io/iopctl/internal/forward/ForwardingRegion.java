package io.iopctl.internal.forward;

import io.iopctl.pci.Region;
import io.iopctl.pci.Width;

/** A region with the name, size and limits of another. */
public abstract class ForwardingRegion implements Region {
    protected final Region region;

    protected ForwardingRegion(Region region) {
        this.region = region;
    }

    @Override
    public String name() {
        return region.name();
    }

    @Override
    public long size() {
        return region.size();
    }

    @Override
    public void checkAccess(long offset, Width width) {
        region.checkAccess(offset, width);
    }
}
