package io.iopctl.internal.linux;

import io.iopctl.error.DeviceException;
import io.iopctl.internal.os.MappedWord;
import io.iopctl.internal.os.Memory;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;

/**
 * A memory BAR through a mapping.
 *
 * @param start where the BAR begins in the mapping; the rest of a shared page may belong to another device
 */
public record MappedRegion(String device, String name, Memory memory, long start, long size)
        implements Region, MappedWord.Source {
    @Override
    public long read(long offset, Width width) {
        checkAccess(offset, width);
        try {
            return memory.read(start + offset, width);
        } catch (DeviceException e) {
            throw withdrawn(offset, e);
        }
    }

    @Override
    public void write(long offset, Width width, long value) {
        checkAccess(offset, width);
        width.checkFits(value);
        try {
            memory.write(start + offset, width, value);
        } catch (DeviceException e) {
            throw withdrawn(offset, e);
        }
    }

    @Override
    public MappedWord wordAt(long offset) {
        checkAccess(offset, Width.DWORD);
        return memory.wordAt(start + offset, cause -> withdrawn(offset, cause));
    }

    private DeviceException withdrawn(long offset, DeviceException cause) {
        return new DeviceException(
                device + ": " + name + ":" + Hex.of(offset) + ": " + cause.getMessage()
                        + ", because a driver claimed the BAR, memory decode is off, or the function is asleep or gone;"
                        + " check it with `iopctl info`, and start again",
                cause);
    }
}
