package io.iopctl.pci.vfio;

import static io.iopctl.pci.testing.ImitationSysfs.BOARD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.error.DeviceException;
import io.iopctl.error.RefusedException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.os.Binding;
import io.iopctl.internal.os.Errno;
import io.iopctl.internal.os.MappedWord;
import io.iopctl.pci.DmaBuffer;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.pci.sysfs.Sysfs;
import io.iopctl.pci.testing.ImitationSysfs;
import io.iopctl.pci.testing.PciFunctionContract;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class VfioTest {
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
    }

    @TestFactory
    Stream<DynamicContainer> keepsTheContract() {
        return Binding.offered().stream().flatMap(binding -> {
            FakeVfio fake = new FakeVfio(binding, root.resolve(binding.name()));
            return Stream.of(
                    DynamicContainer.dynamicContainer(
                            binding + " mmap",
                            PciFunctionContract.of(fake::open)
                                    .withScratch(0, 8, Width.QWORD)
                                    .tests()),
                    DynamicContainer.dynamicContainer(
                            binding + " pread",
                            PciFunctionContract.of(fake::open)
                                    .withScratch(3, 8, Width.DWORD)
                                    .tests()));
        });
    }

    @Test
    void opensInTheKernelsOrderAndWritesNothing() {
        try (PciFunction function = kernel.open()) {
            assertThat(function.name()).isEqualTo("vfio:0000:03:00.0");
            assertThat(kernel.iommuType).isEqualTo(3);
            assertThat(kernel.log)
                    .startsWith(
                            "open vfio",
                            "GET_API_VERSION",
                            "CHECK_EXTENSION",
                            "open 7",
                            "GET_STATUS",
                            "SET_CONTAINER",
                            "SET_IOMMU",
                            "GET_DEVICE_FD")
                    .doesNotContain("write device");
        }
    }

    @Test
    void anImitationLooksForItsNodesInsideItself() {
        assertThatThrownBy(() -> Vfio.open(Sysfs.at(root), BOARD)).hasMessageContaining(root + "/dev/vfio/vfio");
    }

    @Test
    void closeSilencesTheFunctionBeforeItsMemoryGoesAndCarriesOnAfterAFailure() {
        PciFunction function = kernel.open();
        function.config().write(4, Width.WORD, 6);
        function.allocateDma(1, 32);
        function.enableInterrupts(InterruptMode.MSI, 1);
        kernel.fail("SET_IRQS", Errno.EIO);
        kernel.log.clear();

        assertThatThrownBy(function::close).hasMessageContaining("disable MSI");
        assertThat(kernel.log)
                .containsSubsequence("SET_IRQS", "write device", "UNMAP_DMA", "close device", "close 7", "close vfio");
        assertThat(kernel.mappings).isEmpty();
        try (PciFunction again = kernel.open()) {
            assertThat(again.config().read(4, Width.WORD)).isEqualTo(2);
        }
    }

    @Test
    void guardsExactlyTheMsixTable() {
        try (PciFunction function = kernel.open()) {
            Region bar = function.bar(0);
            bar.write32(0xFFC, 1);
            bar.write32(0x1080, 1);

            assertThat(function.kernelOwnsMsixTable()).isTrue();
            assertThatThrownBy(() -> bar.write32(0x1000, 1)).isInstanceOf(RefusedException.class);
            assertThatThrownBy(() -> bar.write(0x107F, Width.BYTE, 1)).hasMessageContaining("MSI-X table");
            assertThat(bar.read32(0x1000)).isZero();
            assertThat(((MappedWord.Source) bar).wordAt(0xFFC).read()).isEqualTo(1);
            assertThat(((MappedWord.Source) bar).wordAt(0x1000)).isNull();
        }
    }

    @Test
    void aSparselyMappableBarTakesOneCallForEachAccess() {
        kernel.sparse = true;
        try (PciFunction function = kernel.open()) {
            Region bar = function.bar(0);
            kernel.log.clear();
            bar.write32(0, 5);

            assertThat(bar.read32(0)).isEqualTo(5);
            assertThatThrownBy(() -> bar.read(0, Width.QWORD)).hasMessageContaining("two 32-bit accesses");
            assertThatThrownBy(() -> bar.read32(0x1000)).isInstanceOf(UnavailableException.class);
            assertThat(kernel.log).containsExactly("write device", "read device");
        }
    }

    @Test
    void refusesMemoryAccessWhileDecodeIsOffOrTheFunctionSleeps() {
        try (PciFunction function = kernel.open()) {
            Region bar = function.bar(0);
            function.config().write(4, Width.WORD, 0);
            assertThatThrownBy(() -> bar.read32(0)).hasMessageContaining("set Memory Enable");
            function.config().write(4, Width.WORD, 2);
            function.config().write(0x54, Width.WORD, 3);
            assertThatThrownBy(() -> bar.write32(0, 1)).hasMessageContaining("D3hot");
            function.config().write(0x54, Width.WORD, 0);
            assertThat(bar.read32(0)).isZero();
        }
    }

    @Test
    void dmaStaysInsideTheReportedRangesAndTheAddressBits() {
        kernel.iovaRanges = new long[] {0x20_0000, 0x20_2FFF, 0x1_0000_0000L, -1};
        try (PciFunction function = kernel.open()) {
            DmaBuffer low = function.allocateDma(8192, 32);

            assertThat(low.deviceAddress()).isEqualTo(0x20_0000);
            assertThatThrownBy(() -> function.allocateDma(1, 32))
                    .isInstanceOf(DeviceException.class)
                    .hasMessageContaining("32 address bits");
            assertThat(function.allocateDma(1, 64).deviceAddress()).isEqualTo(0x1_0000_0000L);
            low.close();
            assertThat(function.allocateDma(1, 32).deviceAddress()).isEqualTo(0x20_0000);
            assertThat(kernel.mappings).containsEntry(0x20_0000L, 4096L).hasSize(2);
        }
    }

    @Test
    void withoutReportedRangesDmaAvoidsZeroAndLeavesGaps() {
        kernel.iovaRanges = new long[0];
        try (PciFunction function = kernel.open()) {
            assertThat(function.allocateDma(4096, 64).deviceAddress()).isEqualTo(0x10_0000);
            assertThat(function.allocateDma(4096, 64).deviceAddress()).isEqualTo(0x10_2000);
        }
    }

    @Test
    void deliversEachVectorAndUnmasksOnlyIntx() {
        try (PciFunction function = kernel.open()) {
            InterruptVectors msix = function.enableInterrupts(InterruptMode.MSIX, 8);
            kernel.raise(1);
            kernel.raise(7);

            assertThat(msix.await(Duration.ofSeconds(5))).isEqualTo(0x82);
            assertThat(msix.await(Duration.ZERO)).isZero();
            assertThatThrownBy(() -> function.enableInterrupts(InterruptMode.INTX, 1))
                    .hasMessageContaining("MSI-X is on already");
            msix.unmask();
            msix.close();
            InterruptVectors intx = function.enableInterrupts(InterruptMode.INTX, 1);
            msix.close();
            intx.unmask();
        }
        assertThat(kernel.irqSets)
                .containsExactly(
                        "flags 24 index 2 count 8",
                        "flags 21 index 2 count 0",
                        "flags 24 index 0 count 1",
                        "flags 11 index 0 count 1",
                        "flags 21 index 0 count 0");
    }

    @Test
    void readsTheRomAndResetsWhereTheKernelCan() {
        try (PciFunction function = kernel.open()) {
            assertThat(function.readRom()).hasSize(2048).startsWith(0x55);
            function.reset();
            kernel.regionSizes[6] = 0;
            kernel.resettable = false;

            assertThatThrownBy(function::readRom).isInstanceOf(UnavailableException.class);
            assertThatThrownBy(function::reset).isInstanceOf(UnavailableException.class);
            assertThat(kernel.log).containsOnlyOnce("RESET");
        }
    }

    @Test
    void noIommuModeHasRegistersButNoDma() {
        ImitationSysfs.write(root.resolve("dev/vfio/noiommu-7"), "");
        try (PciFunction function = kernel.open()) {
            assertThat(kernel.iommuType).isEqualTo(8);
            assertThat(function.bar(0).read32(0)).isZero();
            assertThat(function.whyNoDma()).get().asString().contains("no-IOMMU");
            assertThatThrownBy(() -> function.allocateDma(1, 32)).isInstanceOf(UnavailableException.class);
        }
    }
}
