package io.iopctl.pci;

/**
 * A base address register as the host enumerated it. Sizes come from the kernel: a live BAR is never probed.
 *
 * @param index 0 to 5; a 64-bit BAR also uses the next one
 * @param address where the host's processor finds it, or 0 if it got no address
 */
public record Bar(int index, Kind kind, boolean prefetchable, long address, long size) {
    /** The address space that a BAR is in. */
    public enum Kind {
        IO,
        MEMORY32,
        MEMORY64
    }
}
