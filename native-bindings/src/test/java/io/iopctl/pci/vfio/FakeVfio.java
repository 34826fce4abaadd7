package io.iopctl.pci.vfio;

import static io.iopctl.pci.testing.ImitationSysfs.BOARD;

import io.iopctl.internal.os.Binding;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.testing.FakeKernel;
import io.iopctl.pci.testing.ImitationSysfs;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** vfio-pci over ordinary files, for a board in group 7. It shares no number or layout with {@link Uapi}. */
final class FakeVfio extends FakeKernel {
    private static final int STRIDE = 0x10000;
    private static final int FIRST_REQUEST = 0x3B64;
    private static final String[] REQUESTS = ("GET_API_VERSION CHECK_EXTENSION SET_IOMMU GET_STATUS SET_CONTAINER"
                    + " UNSET_CONTAINER GET_DEVICE_FD GET_INFO GET_REGION_INFO GET_IRQ_INFO SET_IRQS RESET"
                    + " IOMMU_GET_INFO MAP_DMA UNMAP_DMA")
            .split(" ");

    final ImitationSysfs sysfs;
    final TreeMap<Long, Long> mappings = new TreeMap<>();
    final List<Integer> eventfds = new ArrayList<>();
    final List<String> irqSets = new ArrayList<>();
    final long[] regionSizes = {8192, 0, 32, 256, 0, 0, 2048, 256};
    long[] iovaRanges = {0, 0xFEDF_FFFFL, 0xFEF0_0000L, 0x7F_FFFF_FFFFL};
    long iommuType;
    boolean viable = true;
    boolean resettable = true;
    boolean sparse;

    FakeVfio(Binding binding, Path root) {
        super(binding);
        sysfs = new ImitationSysfs(root).add(BOARD).bind(BOARD, "vfio-pci").group(BOARD, 7);
        byte[] regions = new byte[8 * STRIDE];
        System.arraycopy(ImitationSysfs.config(), 0, regions, 7 * STRIDE, 256);
        regions[6 * STRIDE] = 0x55;
        ImitationSysfs.write(root.resolve("device"), regions);
    }

    PciFunction open() {
        return Vfio.open(host(sysfs.root()), BOARD);
    }

    void raise(int vector) {
        real.write(eventfds.get(vector), new byte[] {1, 0, 0, 0, 0, 0, 0, 0});
    }

    @Override
    public int ioctl(int fd, long request, long value) {
        String name = REQUESTS[(int) request - FIRST_REQUEST];
        if (name.equals("SET_IOMMU")) {
            iommuType = value;
        }
        return (int) intercept(name, () -> name.equals("CHECK_EXTENSION") ? 1 : 0);
    }

    @Override
    public int ioctl(int fd, long request, byte[] argument) {
        String name = REQUESTS[(int) request - FIRST_REQUEST];
        return (int) intercept(name, () -> serve(name, ByteBuffer.wrap(argument).order(ByteOrder.LITTLE_ENDIAN)));
    }

    private int serve(String request, ByteBuffer struct) {
        switch (request) {
            case "GET_DEVICE_FD" -> {
                Path device = sysfs.root().resolve("device");
                return track(real.open((device + "\0").getBytes(StandardCharsets.UTF_8), 2), device);
            }
            case "GET_STATUS" -> struct.putInt(4, viable ? 1 : 0);
            case "GET_INFO" -> struct.putInt(4, resettable ? 3 : 2);
            case "GET_REGION_INFO" -> describeRegion(struct, struct.getInt(8));
            case "GET_IRQ_INFO" -> struct.putInt(12, new int[] {1, 2, 8}[struct.getInt(8)]);
            case "SET_IRQS" -> setInterrupts(struct);
            case "IOMMU_GET_INFO" -> describeIommu(struct);
            case "MAP_DMA" -> mappings.put(struct.getLong(16), struct.getLong(24));
            case "UNMAP_DMA" -> mappings.remove(struct.getLong(8), struct.getLong(16));
            default -> {}
        }
        return 0;
    }

    private void describeRegion(ByteBuffer info, int index) {
        info.putInt(4, index == 0 ? 7 : 3).putLong(16, regionSizes[index]).putLong(24, (long) index * STRIDE);
        if (sparse && hasRoom(info, 48)) {
            info.putInt(12, 32).putShort(32, (short) 1);
        }
    }

    private void describeIommu(ByteBuffer info) {
        info.putLong(8, 0x4020_1000);
        // Another capability comes first, as in the kernel.
        if (iovaRanges.length > 0 && hasRoom(info, 56 + 8 * iovaRanges.length)) {
            info.putInt(16, 24).putShort(24, (short) 3).putInt(28, 40);
            info.putShort(40, (short) 1).putInt(48, iovaRanges.length / 2);
            info.position(56).asLongBuffer().put(iovaRanges);
        }
    }

    private void setInterrupts(ByteBuffer set) {
        irqSets.add("flags %x index %d count %d".formatted(set.getInt(4), set.getInt(8), set.getInt(16)));
        for (int at = 20; at < set.getInt(0); at += 4) {
            eventfds.add(set.getInt(at));
        }
    }

    private static boolean hasRoom(ByteBuffer struct, int size) {
        boolean room = struct.getInt(0) >= size;
        struct.putInt(0, Math.max(struct.getInt(0), size));
        return room;
    }
}
