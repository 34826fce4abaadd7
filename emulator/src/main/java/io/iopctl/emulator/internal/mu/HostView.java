package io.iopctl.emulator.internal.mu;

import io.iopctl.emulator.Violation;
import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.BusAbort;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Target;
import io.iopctl.regmap.Side;
import io.iopctl.regmap.Unit;
import java.util.Optional;

/** The Messaging Unit as the host sees it: 8 KiB of the internal bus at MUBAR, under the host's rules (p408-410). */
final class HostView implements Target {
    private final RegisterFile registers;
    private final Optional<Queues> queues;
    private final Bits base;
    private final Bits upperBase;
    private final long size;
    private final long coreView;
    private final long registersEnd;
    private final long table;
    private final long inboundPort;
    private final long outboundPort;

    HostView(Unit unit, RegisterFile registers, Optional<Queues> queues) {
        this.registers = registers;
        this.queues = queues;
        base = registers.field("MUBAR", "BASE");
        upperBase = registers.field("MUUBAR", "UPPER_BASE");
        size = unit.constant("VIEW_SIZE").value();
        coreView = unit.constant("CORE_VIEW").value();
        registersEnd = coreView + unit.constant("HOST_REGISTERS").value();
        table = unit.register("M_MT_MAR0").offset();
        inboundPort = unit.register("IQP").offset();
        outboundPort = unit.register("OQP").offset();
    }

    @Override
    public boolean claims(long address) {
        return address >= start() && address - start() < size;
    }

    @Override
    public int read(long address, int lanes) {
        long offset = coreOffset(address);
        if (isPort(offset)) {
            return port(offset).read();
        }
        return isShown(offset) ? registers.read(Side.HOST, offset, lanes) : 0;
    }

    @Override
    public void write(long address, int lanes, int value) {
        long offset = coreOffset(address);
        if (isPort(offset)) {
            port(offset).write(value & lanes);
        } else if (isShown(offset)) {
            registers.write(Side.HOST, offset, lanes, value);
        }
    }

    @Override
    public boolean readHasSideEffects(long address) {
        return isPort(coreOffset(address));
    }

    /** A burst is an address error (81341:p404), but PCI requires 64-bit access to the MSI-X structures. */
    @Override
    public boolean takesBursts(long address) {
        return coreOffset(address) >= table;
    }

    private long start() {
        return ((long) upperBase.get() << Integer.SIZE) | base.address();
    }

    private long coreOffset(long address) {
        return address - start() + coreView;
    }

    private boolean isShown(long offset) {
        return offset < registersEnd || offset >= table;
    }

    private boolean isPort(long offset) {
        return offset == inboundPort || offset == outboundPort;
    }

    private Queues.Port port(long offset) {
        if (queues.isEmpty()) {
            throw BusAbort.mistake(Violation.Kind.UNCLAIMED_ADDRESS, "this Messaging Unit has no queue ports");
        }
        return offset == inboundPort ? queues.get().inboundPort() : queues.get().outboundPort();
    }
}
