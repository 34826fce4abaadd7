package io.iopctl.driver.mu;

import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.driver.internal.WriteGate;
import java.util.OptionalInt;

/**
 * The host's end of the hardware circular queues (81341 manual, p414, p418): one access a call. A host cannot see that
 * a queue is full, and the bus retries such a write until there is room, so post only frames that were taken free.
 */
final class QueuePorts implements MessageQueues {
    private final WriteGate gate;
    private final RegisterHandle inbound;
    private final RegisterHandle outbound;
    private final long empty;

    QueuePorts(MuViews views, WriteGate gate) {
        this.gate = gate;
        inbound = views.host("IQP");
        outbound = views.host("OQP");
        empty = views.unit().constant("EMPTY_QUEUE").value();
    }

    @Override
    public boolean post(int entry) {
        inbound.write32(Entries.checked(entry));
        return true;
    }

    @Override
    public OptionalInt receive() {
        return pop(outbound);
    }

    @Override
    public boolean giveFree(int entry) {
        outbound.write32(Entries.checked(entry));
        return true;
    }

    @Override
    public OptionalInt takeFree() {
        return pop(inbound);
    }

    private OptionalInt pop(RegisterHandle port) {
        gate.admitForReal("take an entry from a queue");
        long entry = port.read();
        return entry == empty ? OptionalInt.empty() : OptionalInt.of((int) entry);
    }
}
