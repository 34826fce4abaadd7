package io.iopctl.pci.vfio;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.TreeMap;

/** Hands out device addresses, lowest first, with an unmapped page after each so that an overrun faults. */
final class IovaSpace {
    /** Both ends are included. */
    record Range(long first, long last) {}

    /** A register that was never programmed points at zero; nothing should answer near there. */
    private static final long LOWEST = 1 << 20;

    /** Keeps the arithmetic clear of the sign bit. */
    private static final int MOST_BITS = 62;

    /** For a kernel that reports no ranges: below the window that x86 reserves for MSI. */
    private static final Range CAUTIOUS = new Range(0, 0xFEE0_0000L - 1);

    private final List<Range> ranges;
    private final long pageSize;
    private final NavigableMap<Long, Long> endsByStart = new TreeMap<>();

    IovaSpace(List<Range> ranges, long pageSize) {
        this.ranges = ranges;
        this.pageSize = pageSize;
    }

    /** From the reply to IOMMU_GET_INFO. */
    static IovaSpace of(byte[] info, int hostPageSize) {
        long pageSize = Math.max(hostPageSize, Long.lowestOneBit(Uapi.IOMMU_IOVA_PGSIZES.get(info)));
        OptionalInt list = Requests.findCapability(info, Uapi.IOMMU_CAP_OFFSET, Uapi.IOMMU_TYPE1_INFO_CAP_IOVA_RANGE);
        if (list.isEmpty()) {
            return new IovaSpace(List.of(CAUTIOUS), pageSize);
        }
        List<Range> ranges = new ArrayList<>();
        for (int i = 0; i < Uapi.LIST_NR_IOVAS.get(info, list.getAsInt()); i++) {
            int at = list.getAsInt() + Uapi.RANGE_LIST.size() + i * Uapi.IOVA_RANGE.size();
            ranges.add(new Range(Uapi.RANGE_START.get(info, at), Uapi.RANGE_END.get(info, at)));
        }
        return new IovaSpace(ranges, pageSize);
    }

    long roundUp(long value) {
        return (value + pageSize - 1) & -pageSize;
    }

    /** Empty when there is no room. {@code size} is whole pages. */
    OptionalLong reserve(long size, int addressBits) {
        long reach = (1L << Math.min(addressBits, MOST_BITS)) - 1;
        for (Range range : ranges) {
            if (Long.compareUnsigned(range.first(), reach) > 0) {
                continue;
            }
            long start = firstGap(roundUp(Math.max(range.first(), LOWEST)), size);
            long last = start + size - 1;
            if (last <= reach && Long.compareUnsigned(last, range.last()) <= 0) {
                endsByStart.put(start, start + size);
                return OptionalLong.of(start);
            }
        }
        return OptionalLong.empty();
    }

    void release(long start) {
        endsByStart.remove(start);
    }

    private long firstGap(long from, long size) {
        long start = from;
        for (Map.Entry<Long, Long> taken : endsByStart.entrySet()) {
            if (start + size + pageSize <= taken.getKey()) {
                break;
            }
            start = Math.max(start, taken.getValue() + pageSize);
        }
        return start;
    }
}
