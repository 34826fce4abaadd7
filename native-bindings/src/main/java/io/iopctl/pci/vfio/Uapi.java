package io.iopctl.pci.vfio;

import io.iopctl.internal.os.Struct;
import io.iopctl.internal.os.Struct.Member;

/** What we use of {@code linux/vfio.h}, without its {@code VFIO_} prefix. A test checks it against the header. */
final class Uapi {
    static final long GET_API_VERSION = 0x3B64;
    static final long CHECK_EXTENSION = 0x3B65;
    static final long SET_IOMMU = 0x3B66;
    static final long GROUP_GET_STATUS = 0x3B67;
    static final long GROUP_SET_CONTAINER = 0x3B68;
    static final long GROUP_GET_DEVICE_FD = 0x3B6A;
    static final long DEVICE_GET_INFO = 0x3B6B;
    static final long DEVICE_GET_REGION_INFO = 0x3B6C;
    static final long DEVICE_GET_IRQ_INFO = 0x3B6D;
    static final long DEVICE_SET_IRQS = 0x3B6E;
    static final long DEVICE_RESET = 0x3B6F;
    static final long IOMMU_GET_INFO = 0x3B70;
    static final long IOMMU_MAP_DMA = 0x3B71;
    static final long IOMMU_UNMAP_DMA = 0x3B72;

    static final int API_VERSION = 0;
    static final int TYPE1V2_IOMMU = 3;
    static final int NOIOMMU_IOMMU = 8;
    static final int GROUP_FLAGS_VIABLE = 1;
    static final int DEVICE_FLAGS_RESET = 1;
    static final int PCI_ROM_REGION_INDEX = 6;
    static final int PCI_CONFIG_REGION_INDEX = 7;
    static final int REGION_INFO_FLAG_MMAP = 1 << 2;
    static final int REGION_INFO_CAP_SPARSE_MMAP = 1;
    static final int PCI_INTX_IRQ_INDEX = 0;
    static final int PCI_MSI_IRQ_INDEX = 1;
    static final int PCI_MSIX_IRQ_INDEX = 2;
    static final int IRQ_SET_DATA_NONE = 1;
    static final int IRQ_SET_DATA_EVENTFD = 1 << 2;
    static final int IRQ_SET_ACTION_UNMASK = 1 << 4;
    static final int IRQ_SET_ACTION_TRIGGER = 1 << 5;
    static final int IOMMU_TYPE1_INFO_CAP_IOVA_RANGE = 1;
    static final int DMA_MAP_FLAG_READ = 1;
    static final int DMA_MAP_FLAG_WRITE = 1 << 1;

    static final Struct GROUP_STATUS = new Struct("vfio_group_status");
    static final Member GROUP_ARGSZ = GROUP_STATUS.add("argsz", 4);
    static final Member GROUP_FLAGS = GROUP_STATUS.add("flags", 4);

    static final Struct DEVICE_INFO = new Struct("vfio_device_info");
    static final Member DEVICE_ARGSZ = DEVICE_INFO.add("argsz", 4);
    static final Member DEVICE_FLAGS = DEVICE_INFO.add("flags", 4);
    static final Member DEVICE_NUM_REGIONS = DEVICE_INFO.add("num_regions", 4);
    static final Member DEVICE_NUM_IRQS = DEVICE_INFO.add("num_irqs", 4);

    static final Struct REGION_INFO = new Struct("vfio_region_info");
    static final Member REGION_ARGSZ = REGION_INFO.add("argsz", 4);
    static final Member REGION_FLAGS = REGION_INFO.add("flags", 4);
    static final Member REGION_INDEX = REGION_INFO.add("index", 4);
    static final Member REGION_CAP_OFFSET = REGION_INFO.add("cap_offset", 4);
    static final Member REGION_SIZE = REGION_INFO.add("size", 8);
    static final Member REGION_OFFSET = REGION_INFO.add("offset", 8);

    static final Struct CAP_HEADER = new Struct("vfio_info_cap_header");
    static final Member CAP_ID = CAP_HEADER.add("id", 2);
    static final Member CAP_VERSION = CAP_HEADER.add("version", 2);
    static final Member CAP_NEXT = CAP_HEADER.add("next", 4);

    static final Struct IRQ_INFO = new Struct("vfio_irq_info");
    static final Member IRQ_ARGSZ = IRQ_INFO.add("argsz", 4);
    static final Member IRQ_FLAGS = IRQ_INFO.add("flags", 4);
    static final Member IRQ_INDEX = IRQ_INFO.add("index", 4);
    static final Member IRQ_COUNT = IRQ_INFO.add("count", 4);

    static final Struct IRQ_SET = new Struct("vfio_irq_set");
    static final Member SET_ARGSZ = IRQ_SET.add("argsz", 4);
    static final Member SET_FLAGS = IRQ_SET.add("flags", 4);
    static final Member SET_INDEX = IRQ_SET.add("index", 4);
    static final Member SET_START = IRQ_SET.add("start", 4);
    static final Member SET_COUNT = IRQ_SET.add("count", 4);

    static final Struct IOMMU_INFO = new Struct("vfio_iommu_type1_info");
    static final Member IOMMU_ARGSZ = IOMMU_INFO.add("argsz", 4);
    static final Member IOMMU_FLAGS = IOMMU_INFO.add("flags", 4);
    static final Member IOMMU_IOVA_PGSIZES = IOMMU_INFO.add("iova_pgsizes", 8);
    static final Member IOMMU_CAP_OFFSET = IOMMU_INFO.add("cap_offset", 4);

    static final Struct RANGE_LIST = new Struct("vfio_iommu_type1_info_cap_iova_range");
    static final Member LIST_HEADER = RANGE_LIST.add("header", 8);
    static final Member LIST_NR_IOVAS = RANGE_LIST.add("nr_iovas", 4);
    static final Member LIST_RESERVED = RANGE_LIST.add("reserved", 4);

    static final Struct IOVA_RANGE = new Struct("vfio_iova_range");
    static final Member RANGE_START = IOVA_RANGE.add("start", 8);
    static final Member RANGE_END = IOVA_RANGE.add("end", 8);

    static final Struct DMA_MAP = new Struct("vfio_iommu_type1_dma_map");
    static final Member MAP_ARGSZ = DMA_MAP.add("argsz", 4);
    static final Member MAP_FLAGS = DMA_MAP.add("flags", 4);
    static final Member MAP_VADDR = DMA_MAP.add("vaddr", 8);
    static final Member MAP_IOVA = DMA_MAP.add("iova", 8);
    static final Member MAP_SIZE = DMA_MAP.add("size", 8);

    static final Struct DMA_UNMAP = new Struct("vfio_iommu_type1_dma_unmap");
    static final Member UNMAP_ARGSZ = DMA_UNMAP.add("argsz", 4);
    static final Member UNMAP_FLAGS = DMA_UNMAP.add("flags", 4);
    static final Member UNMAP_IOVA = DMA_UNMAP.add("iova", 8);
    static final Member UNMAP_SIZE = DMA_UNMAP.add("size", 8);

    private Uapi() {}
}
