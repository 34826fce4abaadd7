package io.iopctl.pci.vfio;

import io.iopctl.internal.linux.Attempt;
import io.iopctl.internal.linux.ConfigHeader;
import io.iopctl.internal.linux.FileRegion;
import io.iopctl.internal.os.Descriptor;
import io.iopctl.internal.os.Errno;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;

/**
 * Configuration space, watched for the two writes that make the kernel withdraw BAR mappings: memory decode off, and
 * D3hot. An access would then raise SIGBUS, of which the JVM may tell us too late.
 */
final class VfioConfig implements Region {
    private static final int POWER_MANAGEMENT_ID = 0x01;
    private static final int PMCSR = 4;
    private static final int POWER_STATE = 3;
    private static final int D3HOT = 3;
    private static final int ABSENT = -1;

    private final Region space;
    private final int pmcsr;
    private volatile boolean decoding;
    private volatile boolean asleep;

    VfioConfig(String name, Descriptor device) {
        Attempt attempt = new Attempt(name, "reach configuration space")
                .on(Errno.EFAULT, "the offset is past its end; extended space needs PCI Express or PCI-X 266/533");
        RegionInfo info = attempt.get(() -> RegionInfo.of(device, Uapi.PCI_CONFIG_REGION_INDEX));
        space = new FileRegion("cfg", device, info.offset(), info.size(), attempt);
        int capability = ConfigHeader.findCapability(space, POWER_MANAGEMENT_ID).orElse(ABSENT);
        pmcsr = capability == ABSENT ? ABSENT : capability + PMCSR;
        refresh();
    }

    @Override
    public String name() {
        return space.name();
    }

    @Override
    public long size() {
        return space.size();
    }

    @Override
    public void checkAccess(long offset, Width width) {
        space.checkAccess(offset, width);
    }

    @Override
    public long read(long offset, Width width) {
        return space.read(offset, width);
    }

    @Override
    public synchronized void write(long offset, Width width, long value) {
        space.write(offset, width, value);
        observe(offset, value);
    }

    boolean memoryIsReachable() {
        return decoding && !asleep;
    }

    String whyMemoryIsUnreachable() {
        return asleep
                ? "the function is in D3hot; put it in D0"
                : "memory decode is off; set Memory Enable in the Command register";
    }

    /** Looks again, as after a reset. */
    synchronized void refresh() {
        observe(ConfigHeader.COMMAND, read(ConfigHeader.COMMAND, Width.WORD));
        if (pmcsr != ABSENT) {
            observe(pmcsr, read(pmcsr, Width.WORD));
        }
    }

    synchronized void stopBusMaster() {
        long command = read(ConfigHeader.COMMAND, Width.WORD);
        // All ones is a function that has gone, and is no value to write back.
        if ((command & ConfigHeader.COMMAND_BUS_MASTER) != 0 && command != Width.WORD.allOnes()) {
            write(ConfigHeader.COMMAND, Width.WORD, command & ~ConfigHeader.COMMAND_BUS_MASTER);
        }
    }

    /** Both fields are in the first byte of a dword, so any access that holds them starts there. */
    private void observe(long offset, long value) {
        if (offset == ConfigHeader.COMMAND) {
            decoding = (value & ConfigHeader.COMMAND_MEMORY) != 0;
        } else if (offset == pmcsr) {
            asleep = (value & POWER_STATE) == D3HOT;
        }
    }
}
