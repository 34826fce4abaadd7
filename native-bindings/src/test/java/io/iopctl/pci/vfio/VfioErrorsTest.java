package io.iopctl.pci.vfio;

import static io.iopctl.pci.testing.ImitationSysfs.BOARD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.error.DeviceException;
import io.iopctl.internal.os.Binding;
import io.iopctl.internal.os.Errno;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.testing.ImitationSysfs;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VfioErrorsTest {
    @TempDir
    Path root;

    private FakeVfio kernel;

    @BeforeEach
    void makeKernel() {
        kernel = new FakeVfio(Binding.current(), root);
    }

    @AfterEach
    void nothingLeaked() {
        assertThat(kernel.openFiles).isEmpty();
        assertThat(kernel.mappings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            open vfio       | ENOENT | does not exist              | modprobe vfio
            open vfio       | EACCES | permission denied           | 0666
            open 7          | ENOENT | bound to vfio-pci           | iopctl bind vfio
            open 7          | EACCES | permission denied           | chown
            open 7          | EBUSY  | group 7 is open already     | fuser
            SET_CONTAINER   | EPERM  | also holds                  | bind none
            SET_IOMMU       | EPERM  | no interrupt remapping      | allow_unsafe_interrupts
            SET_IOMMU       | ENODEV | no IOMMU driver             | modprobe vfio_iommu_type1
            GET_DEVICE_FD   | ENODEV | left IOMMU group 7          | iopctl bind vfio
            GET_DEVICE_FD   | EINVAL | no IOMMU set up             | dmesg
            GET_DEVICE_FD   | EAGAIN | locked                      | try again
            read device     | EFAULT | past its end                | PCI Express
            mmap device     | EBUSY  | claimed                     | /proc/iomem
            RESET           | EINVAL | no way to reset             | reset_method
            RESET           | EAGAIN | locked                      | try again
            SET_IRQS        | EINVAL | another mode is on          | try another
            SET_IRQS        | ENOTTY | no such operation           | mask in the device
            SET_IRQS        | ENODEV | no INTx line                | use MSI
            MAP_DMA         | EINVAL | alignment                   | dmesg
            MAP_DMA         | EEXIST | overlaps                    | open the function again
            MAP_DMA         | ENOMEM | 8 KiB of locked memory      | ulimit -l
            MAP_DMA         | ENOSPC | too many mappings           | dma_entry_limit
            MAP_DMA         | ENOTTY | no-IOMMU mode               | enable the IOMMU
            IOMMU_GET_INFO  | EIO    | ranges                      | I/O error
            """)
    void anErrorNamesTheDeviceTheCauseAndTheCure(String call, Errno errno, String cause, String cure) {
        kernel.fail(call, errno);
        assertFails(cause, cure, errno.name());
    }

    @ParameterizedTest
    @CsvSource({"EIO, set Memory Enable and D0", "EINVAL, past the BAR", "EBUSY, claimed"})
    void aFailedAccessToABarIsExplained(Errno errno, String advice) {
        try (PciFunction function = kernel.open()) {
            kernel.fail("read device", errno);
            assertThatThrownBy(() -> function.bar(3).read32(0)).hasMessageContainingAll("03:00.0", "BAR 3", advice);
        }
    }

    @Test
    void aBarThatWillNotMapFallsBackToCalls() {
        kernel.fail("mmap device", Errno.EINVAL);
        try (PciFunction function = kernel.open()) {
            function.bar(0).write32(0, 1);
            assertThat(kernel.log).endsWith("mmap device", "write device");
        }
    }

    @Test
    void aPositiveAnswerToSetIrqsIsAFailure() {
        kernel.answer("SET_IRQS", 4);
        assertFails("only 4 vectors");
    }

    @Test
    void aGroupThatIsNotViableNamesOnlyTheMembersThatBlockIt() {
        String[] drivers = {"e1000e", "pcieport", "ahci"};
        for (int i = 0; i < drivers.length; i++) {
            PciAddress neighbour = new PciAddress(0, 3, 0, 1 + i);
            kernel.sysfs.add(neighbour).bind(neighbour, drivers[i]).group(neighbour, 7);
        }
        kernel.viable = false;
        assertFails("holds 0000:03:00.1 (driver e1000e), 0000:03:00.3 (driver ahci);");
    }

    @Test
    void anotherDriverIsNamedBeforeAnythingIsOpened() {
        kernel.sysfs.bind(BOARD, "arcmsr");
        assertFails("bound to arcmsr", "iopctl bind vfio");
        assertThat(kernel.log).isEmpty();
    }

    @Test
    void aMissingGroupMeansNoIommu() throws Exception {
        Files.delete(kernel.sysfs.file(BOARD, "iommu_group"));
        assertFails("no IOMMU group", "intel_iommu=on");
    }

    @Test
    void noIommuModeNeedsRawIo() {
        ImitationSysfs.write(root.resolve("dev/vfio/noiommu-7"), "");
        kernel.fail("open noiommu-7", Errno.EPERM);
        assertFails("CAP_SYS_RAWIO");
    }

    private void assertFails(String... parts) {
        assertThatThrownBy(this::useEverything)
                .isInstanceOf(DeviceException.class)
                .hasMessageStartingWith("vfio:0000:03:00.0: cannot ")
                .hasMessageContainingAll(parts);
    }

    private void useEverything() {
        try (PciFunction function = kernel.open()) {
            function.bar(0);
            function.reset();
            function.allocateDma(5000, 32);
            function.enableInterrupts(InterruptMode.MSIX, 8);
        }
    }
}
