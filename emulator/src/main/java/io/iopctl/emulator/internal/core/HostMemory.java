package io.iopctl.emulator.internal.core;

/** The host's memory, as its IOMMU lets the board see it. Each call says whether the whole range was mapped. */
public interface HostMemory {
    boolean read(long address, byte[] target);

    boolean write(long address, byte[] source);
}
