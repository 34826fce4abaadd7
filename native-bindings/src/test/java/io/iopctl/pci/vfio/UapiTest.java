package io.iopctl.pci.vfio;

import io.iopctl.pci.testing.CHeaders;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UapiTest {
    @Test
    void requestsAndStructsMatchTheKernelsHeader(@TempDir Path folder) throws Exception {
        new CHeaders("linux/vfio.h")
                .expectAllOf(Uapi.class, name -> "VFIO_" + name.replace("1V2", "1v2"), true)
                .expect("offsetof(struct vfio_irq_set, data)", Uapi.IRQ_SET.size())
                .expect("offsetof(struct vfio_iommu_type1_info_cap_iova_range, iova_ranges)", Uapi.RANGE_LIST.size())
                .expect("sizeof(struct vfio_iova_range)", Uapi.IOVA_RANGE.size())
                .check(folder);
    }
}
