package io.iopctl.driver.mu;

import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.error.DeviceException;
import io.iopctl.pci.Region;
import java.util.OptionalInt;

/**
 * The core's end of the hardware circular queues: their memory, and the pointers that firmware moves (81341 manual,
 * p412, p418). Equal pointers can also mean a full queue; this end takes them for an empty one and never fills the last
 * slot.
 */
final class CoreQueues implements MessageQueues {
    private final MuViews views;
    private final Region bus;
    private final long queueBytes;

    CoreQueues(MuViews views, Region bus) {
        this.views = views;
        this.bus = bus;
        RegisterHandle control = views.core("MUCR");
        long entries = control.read(control.register().field("QUEUE_SIZE"))
                * views.unit().constant("SMALLEST_QUEUE").value();
        if (Long.bitCount(entries) != 1) {
            throw new DeviceException("MUCR.QUEUE_SIZE gives no valid queue size: " + entries + " entries");
        }
        queueBytes = entries * Integer.BYTES;
    }

    @Override
    public boolean post(int entry) {
        return add("OP", entry);
    }

    @Override
    public OptionalInt receive() {
        return take("IP");
    }

    @Override
    public boolean giveFree(int entry) {
        return add("IF", entry);
    }

    @Override
    public OptionalInt takeFree() {
        return take("OF");
    }

    /** A pointer reads as the bus address of its slot. */
    private boolean add(String queue, int entry) {
        RegisterHandle head = views.core(queue + "HPR");
        long slot = head.read();
        if (next(slot) == views.core(queue + "TPR").read()) {
            return false;
        }
        bus.write32(slot, Entries.checked(entry));
        head.write(next(slot));
        return true;
    }

    private OptionalInt take(String queue) {
        RegisterHandle tail = views.core(queue + "TPR");
        long slot = tail.read();
        if (slot == views.core(queue + "HPR").read()) {
            return OptionalInt.empty();
        }
        int entry = bus.read32(slot);
        tail.write(next(slot));
        return OptionalInt.of(entry);
    }

    private long next(long slot) {
        return (slot & -queueBytes) | ((slot + Integer.BYTES) & (queueBytes - 1));
    }
}
