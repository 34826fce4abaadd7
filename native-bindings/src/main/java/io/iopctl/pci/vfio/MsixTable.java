package io.iopctl.pci.vfio;

import io.iopctl.internal.linux.ConfigHeader;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import java.util.OptionalInt;

/** Where the MSI-X table is: from {@code start} up to {@code end} in a BAR. */
record MsixTable(int bar, long start, long end) {
    static final MsixTable NONE = new MsixTable(-1, 0, 0);

    private static final int CAPABILITY_ID = 0x11;
    private static final int CONTROL = 2;
    private static final int CONTROL_LAST_ENTRY = 0x7FF;
    private static final int LOCATION = 4;
    private static final int LOCATION_BAR = 7;
    private static final int ENTRY_SIZE = 16;

    static MsixTable find(Region config) {
        OptionalInt capability = ConfigHeader.findCapability(config, CAPABILITY_ID);
        if (capability.isEmpty()) {
            return NONE;
        }
        long entries = (config.read(capability.getAsInt() + (long) CONTROL, Width.WORD) & CONTROL_LAST_ENTRY) + 1;
        long location = config.read(capability.getAsInt() + (long) LOCATION, Width.DWORD);
        long start = location & ~LOCATION_BAR;
        return new MsixTable((int) location & LOCATION_BAR, start, start + entries * ENTRY_SIZE);
    }

    /** The table is aligned to 8 bytes, so an aligned access lies wholly inside it or wholly outside. */
    boolean contains(long offset) {
        return offset >= start && offset < end;
    }
}
