package io.iopctl.driver.atu;

import java.util.OptionalLong;

/**
 * A window from the internal bus out to PCI (p246, p248). Sizes are fixed: 4 GiB for memory, 64 KiB for I/O.
 *
 * @param index 0 to 3, or {@link #IO}
 * @param enabled the I/O window has no switch of its own, and is always enabled
 */
public record OutboundWindow(int index, long internalBase, long size, long pciBase, boolean byteSwap, boolean enabled) {
    /** The index of the I/O window. */
    public static final int IO = -1;

    public String name() {
        return index == IO ? "outbound I/O window" : "outbound window " + index;
    }

    /** Where an internal access comes out, if this window claims it. */
    public OptionalLong toPci(long internalAddress) {
        return shifted(internalAddress, internalBase, pciBase);
    }

    /** The internal address that reaches a PCI one, if this window shows it. */
    public OptionalLong toInternal(long pciAddress) {
        return shifted(pciAddress, pciBase, internalBase);
    }

    /** Whether this window claims part of an internal range. */
    public boolean claims(long start, long length) {
        return enabled && start < internalBase + size && internalBase < start + length;
    }

    public OutboundWindow withInternalBase(long newBase) {
        return new OutboundWindow(index, newBase, size, pciBase, byteSwap, enabled);
    }

    public OutboundWindow withPciBase(long newBase) {
        return new OutboundWindow(index, internalBase, size, newBase, byteSwap, enabled);
    }

    public OutboundWindow withByteSwap(boolean swap) {
        return new OutboundWindow(index, internalBase, size, pciBase, swap, enabled);
    }

    public OutboundWindow withEnabled(boolean enable) {
        return new OutboundWindow(index, internalBase, size, pciBase, byteSwap, enable);
    }

    private OptionalLong shifted(long address, long from, long to) {
        boolean hit = enabled && (address & -size) == from;
        return hit ? OptionalLong.of(to | (address & (size - 1))) : OptionalLong.empty();
    }
}
