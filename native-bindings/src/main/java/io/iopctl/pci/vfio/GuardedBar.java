package io.iopctl.pci.vfio;

import io.iopctl.error.DeviceException;
import io.iopctl.error.RefusedException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.os.MappedWord;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import org.jspecify.annotations.Nullable;

/**
 * A memory BAR that keeps away from the kernel's MSI-X table, and from a mapping that the kernel has withdrawn.
 *
 * @param table {@link MsixTable#NONE} unless it is in this BAR
 */
record GuardedBar(String device, Region bar, boolean mapped, MsixTable table, VfioConfig config)
        implements Region, MappedWord.Source {
    @Override
    public String name() {
        return bar.name();
    }

    @Override
    public long size() {
        return bar.size();
    }

    @Override
    public void checkAccess(long offset, Width width) {
        bar.checkAccess(offset, width);
    }

    @Override
    public long read(long offset, Width width) {
        checkReachable(offset);
        if (!mapped && table.contains(offset)) {
            checkAccess(offset, width);
            throw new UnavailableException(
                    place(offset) + " is in the MSI-X table, which the kernel hides when the BAR cannot be mapped");
        }
        return bar.read(offset, width);
    }

    @Override
    public void write(long offset, Width width, long value) {
        if (table.contains(offset)) {
            checkAccess(offset, width);
            width.checkFits(value);
            throw new RefusedException(place(offset) + " is in the MSI-X table, which the kernel programs under VFIO;"
                    + " to write it yourself, use sysfs after `iopctl bind none`");
        }
        checkReachable(offset);
        bar.write(offset, width, value);
    }

    @Override
    public @Nullable MappedWord wordAt(long offset) {
        boolean plain = config.memoryIsReachable() && !table.contains(offset);
        return plain && bar instanceof MappedWord.Source mapping ? mapping.wordAt(offset) : null;
    }

    private void checkReachable(long offset) {
        if (!config.memoryIsReachable()) {
            throw new DeviceException(place(offset) + " cannot be reached: " + config.whyMemoryIsUnreachable());
        }
    }

    private String place(long offset) {
        return device + ": " + name() + ":" + Hex.of(offset);
    }
}
