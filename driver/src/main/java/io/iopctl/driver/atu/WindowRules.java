package io.iopctl.driver.atu;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.util.List;

/** What a window's setting must satisfy before any of it is written. */
final class WindowRules {
    private final long busSize;
    private final AddressMap addresses;

    WindowRules(long busSize, AddressMap addresses) {
        this.busSize = busSize;
        this.addresses = addresses;
    }

    void check(InboundWindow wanted, InboundRegisters registers, List<InboundWindow> all) {
        long size = wanted.size();
        if (size != 0
                && (Long.bitCount(size) != 1 || size < registers.smallestSize() || size > registers.largestSize())) {
            throw new BadInputException("the size of " + wanted.name() + " must be a power of two from "
                    + Numbers.size(registers.smallestSize()) + " to " + Numbers.size(registers.largestSize()) + ", not "
                    + Numbers.size(size));
        }
        long unit = Math.max(size, registers.smallestSize());
        checkOnBus(wanted.target());
        // The hardware ORs the offset into the target, so a misaligned one would fold addresses together (p239, p318).
        checkAligned("the target of " + wanted.name(), wanted.target(), unit);
        checkAligned("the PCI base of " + wanted.name(), wanted.pciBase(), unit);
        if (wanted.byteSwap() && !registers.canSwap()) {
            throw new BadInputException(wanted.name() + " has no known byte swap bit");
        }
        for (InboundWindow other : all) {
            if (other.index() != wanted.index() && wanted.overlaps(other)) {
                throw new BadInputException(wanted.name() + " would overlap " + other.name() + " ("
                        + Numbers.size(other.size()) + " at PCI " + Hex.of(other.pciBase()) + ")");
            }
        }
    }

    void check(OutboundWindow wanted, List<OutboundWindow> all) {
        checkOnBus(wanted.internalBase());
        checkAligned("the internal base of " + wanted.name(), wanted.internalBase(), wanted.size());
        checkAligned("the PCI base of " + wanted.name(), wanted.pciBase(), wanted.size());
        if (wanted.index() == OutboundWindow.IO && !wanted.enabled()) {
            throw new BadInputException("the outbound I/O window has no switch of its own");
        }
        for (AddressMap.Area area : addresses.areas()) {
            if (wanted.claims(area.start(), area.size())) {
                throw new BadInputException(
                        wanted.name() + " would overlap the " + area.name() + " at bus:" + Hex.of(area.start()));
            }
        }
        for (OutboundWindow other : all) {
            if (other.index() != wanted.index()
                    && other.enabled()
                    && wanted.claims(other.internalBase(), other.size())) {
                throw new BadInputException(
                        wanted.name() + " would overlap " + other.name() + " at bus:" + Hex.of(other.internalBase()));
            }
        }
    }

    private void checkOnBus(long address) {
        if (address < 0 || address >= busSize) {
            throw new BadInputException(
                    Hex.of(address) + " is not on the internal bus, which ends at " + Hex.of(busSize - 1));
        }
    }

    private static void checkAligned(String what, long address, long size) {
        if ((address & (size - 1)) != 0) {
            throw new BadInputException(what + " must be aligned to its size of " + Numbers.size(size) + ", and "
                    + Hex.of(address) + " is not; the nearest below is " + Hex.of(address & -size));
        }
    }
}
