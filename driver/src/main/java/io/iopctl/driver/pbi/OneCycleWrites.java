package io.iopctl.driver.pbi;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.forward.ForwardingRegion;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;

/** A region on the peripheral bus, where a write must be exactly one cycle wide (p553). */
final class OneCycleWrites extends ForwardingRegion {
    private final Width cycle;

    OneCycleWrites(Region region, Width cycle) {
        super(region);
        this.cycle = cycle;
    }

    @Override
    public long read(long offset, Width width) {
        return region.read(offset, width);
    }

    @Override
    public void write(long offset, Width width, long value) {
        if (width != cycle) {
            throw new BadInputException("a write to " + name() + " must be one bus cycle wide: use -w " + cycle.bits()
                    + " for a command, or 'iopctl flash write' for data");
        }
        region.write(offset, width, value);
    }

    @Override
    public void readAll(long offset, Width width, long[] values) {
        region.readAll(offset, width, values);
    }
}
