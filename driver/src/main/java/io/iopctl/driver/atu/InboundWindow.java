package io.iopctl.driver.atu;

import java.util.OptionalLong;

/**
 * A window from PCI into the internal bus (p238, p239).
 *
 * @param index 0 to 3, or {@link #ROM}
 * @param io whether it is in I/O space, as only window 2 can be
 * @param pciBase the address on the PCI bus
 * @param size a power of two, or 0 when there is no window
 * @param target the internal address of its first byte
 * @param byteSwap whether it reverses the bytes of each dword (p255)
 * @param enabled whether it claims accesses
 */
public record InboundWindow(
        int index, boolean io, long pciBase, long size, long target, boolean byteSwap, boolean enabled) {

    /** The index of the expansion ROM window. */
    public static final int ROM = -1;

    public String name() {
        return index == ROM ? "ROM window" : "inbound window " + index;
    }

    public boolean isActive() {
        return enabled && size != 0;
    }

    /** Where an access to a PCI address lands, if this window claims it. The hardware ORs; it does not add. */
    public OptionalLong toInternal(long pciAddress) {
        boolean hit = isActive() && (pciAddress & -size) == pciBase;
        return hit ? OptionalLong.of(target | (pciAddress & (size - 1))) : OptionalLong.empty();
    }

    /** The PCI address that reaches an internal one, if this window shows it. */
    public OptionalLong toPci(long internalAddress) {
        boolean hit =
                isActive() && (internalAddress & -size) == (target & -size) && (internalAddress & target) == target;
        return hit ? OptionalLong.of(pciBase | (internalAddress & (size - 1))) : OptionalLong.empty();
    }

    /** Whether both windows claim some PCI address. One that the host gave no address claims none that it uses. */
    public boolean overlaps(InboundWindow other) {
        long larger = Math.max(size, other.size);
        return isActive()
                && other.isActive()
                && io == other.io
                && (pciBase != 0 || other.pciBase != 0)
                && (pciBase & -larger) == (other.pciBase & -larger);
    }

    public InboundWindow withPciBase(long newBase) {
        return new InboundWindow(index, io, newBase, size, target, byteSwap, enabled);
    }

    public InboundWindow withSize(long newSize) {
        return new InboundWindow(index, io, pciBase, newSize, target, byteSwap, enabled);
    }

    public InboundWindow withTarget(long newTarget) {
        return new InboundWindow(index, io, pciBase, size, newTarget, byteSwap, enabled);
    }

    public InboundWindow withByteSwap(boolean swap) {
        return new InboundWindow(index, io, pciBase, size, target, swap, enabled);
    }

    public InboundWindow withEnabled(boolean enable) {
        return new InboundWindow(index, io, pciBase, size, target, byteSwap, enable);
    }
}
