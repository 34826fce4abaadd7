package io.iopctl.emulator.internal.host;

import io.iopctl.emulator.internal.core.HostMemory;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.text.Numbers;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The host memory that this process has mapped for the board. The caller holds the board's lock. */
final class Iommu implements HostMemory {
    private static final int PAGE_BYTES = 4096;
    private static final long FIRST_HIGH_ADDRESS = 0x1_2000_0000L;
    private static final long FIRST_LOW_ADDRESS = 0x0020_0000L;

    /** Where the host has its BARs and its interrupt controller. */
    private static final long END_OF_LOW_MEMORY = 0x8000_0000L;

    private static final long END_OF_MEMORY = 1L << 48;

    private final NavigableMap<Long, byte[]> mappings = new TreeMap<>();
    private long next;

    /** Maps zeroed pages, with an unmapped one on either side. A freed address stays unmapped as long as it can. */
    long map(int size, int addressBits) {
        long length = ((long) size + PAGE_BYTES - 1) & -PAGE_BYTES;
        long reach = addressBits < Long.SIZE - 1 ? Math.min(1L << addressBits, END_OF_MEMORY) : END_OF_MEMORY;
        boolean high = reach > FIRST_HIGH_ADDRESS;
        long first = high ? FIRST_HIGH_ADDRESS : Math.min(FIRST_LOW_ADDRESS, Math.max(PAGE_BYTES, reach / 16));
        long end = high ? reach : Math.min(reach, END_OF_LOW_MEMORY);
        long address = firstGap(Math.max(first, next), length);
        if (address + length > end) {
            address = firstGap(first, length);
        }
        if (address + length > end || length > Integer.MAX_VALUE - PAGE_BYTES) {
            throw new DeviceException("emu: no room for " + Numbers.size(size) + " of DMA memory within " + addressBits
                    + " address bits; free other buffers, or ask for less");
        }
        mappings.put(address, allocate((int) length));
        next = address + length;
        return address;
    }

    void unmap(long address) {
        mappings.remove(address);
    }

    void unmapAll() {
        mappings.clear();
    }

    @Override
    public boolean read(long address, byte[] target) {
        Map.Entry<Long, byte[]> mapping = covering(address, target.length);
        if (mapping != null) {
            System.arraycopy(mapping.getValue(), (int) (address - mapping.getKey()), target, 0, target.length);
        }
        return mapping != null;
    }

    @Override
    public boolean write(long address, byte[] source) {
        Map.Entry<Long, byte[]> mapping = covering(address, source.length);
        if (mapping != null) {
            System.arraycopy(source, 0, mapping.getValue(), (int) (address - mapping.getKey()), source.length);
        }
        return mapping != null;
    }

    /** The pages of a mapping. */
    byte[] pages(long address) {
        return Objects.requireNonNull(mappings.get(address));
    }

    private Map.@Nullable Entry<Long, byte[]> covering(long address, int length) {
        Map.Entry<Long, byte[]> mapping = mappings.floorEntry(address);
        return mapping != null && address - mapping.getKey() <= mapping.getValue().length - length ? mapping : null;
    }

    private long firstGap(long from, long length) {
        long address = from;
        for (Map.Entry<Long, byte[]> mapping : mappings.entrySet()) {
            if (mapping.getKey() < address + length + PAGE_BYTES) {
                address = Math.max(address, mapping.getKey() + mapping.getValue().length + PAGE_BYTES);
            }
        }
        return address;
    }

    private static byte[] allocate(int length) {
        try {
            return new byte[length];
        } catch (OutOfMemoryError e) {
            throw new DeviceException(
                    "emu: the Java heap has no room for " + Numbers.size(length) + " of DMA memory", e);
        }
    }
}
