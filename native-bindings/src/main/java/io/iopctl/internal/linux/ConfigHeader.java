package io.iopctl.internal.linux;

import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import java.util.OptionalInt;

/** The little of standard configuration space that the back ends need for themselves. */
public final class ConfigHeader {
    public static final int SIZE = 0x40;
    public static final int CONVENTIONAL_SPACE = 0x100;

    /** Write it as 16 bits: a dword would also clear the error bits of Status. */
    public static final int COMMAND = 0x04;

    public static final int COMMAND_MEMORY = 1 << 1;
    public static final int COMMAND_BUS_MASTER = 1 << 2;
    public static final int FIRST_CAPABILITY = 0x34;
    public static final int POINTER_MASK = 0xFC;

    private static final int STATUS = 0x06;
    private static final int STATUS_CAPABILITIES = 1 << 4;
    private static final int MOST_CAPABILITIES = (CONVENTIONAL_SPACE - SIZE) / 4;

    private ConfigHeader() {}

    /** The offset of a capability. A list that loops ends the search. */
    public static OptionalInt findCapability(Region config, int id) {
        if ((config.read(STATUS, Width.WORD) & STATUS_CAPABILITIES) == 0) {
            return OptionalInt.empty();
        }
        int offset = (int) config.read(FIRST_CAPABILITY, Width.BYTE) & POINTER_MASK;
        for (int seen = 0; seen < MOST_CAPABILITIES && offset >= SIZE; seen++) {
            int header = (int) config.read(offset, Width.WORD);
            if ((header & 0xFF) == id) {
                return OptionalInt.of(offset);
            }
            offset = header >>> Byte.SIZE & POINTER_MASK;
        }
        return OptionalInt.empty();
    }
}
