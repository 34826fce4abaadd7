package io.iopctl.guest;

import static io.iopctl.guest.Guest.E1000E;
import static io.iopctl.guest.Guest.EDU;
import static io.iopctl.guest.Guest.IVSHMEM;
import static io.iopctl.guest.Guest.SYSFS;
import static io.iopctl.guest.Guest.WITH_NEIGHBOUR;
import static io.iopctl.guest.Guest.check;
import static io.iopctl.guest.Guest.contract;
import static io.iopctl.guest.Guest.vfio;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.error.UnavailableException;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Width;
import io.iopctl.pci.testing.PciFunctionContract;
import io.iopctl.pci.vfio.UnmappedVfio;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** The generic layer on QEMU's own devices, as root. The argument is the image that the e1000e has as its ROM. */
final class StockDevices {
    private static final List<PciAddress> ALL = List.of(EDU, E1000E, IVSHMEM, WITH_NEIGHBOUR);

    private StockDevices() {}

    public static void main(String[] arguments) throws Exception {
        byte[] rom = Files.readAllBytes(Path.of(arguments[0]));
        throughSysfs(rom);
        check(
                "VFIO names the driver that is in the way",
                () -> assertThatThrownBy(() -> vfio(EDU)).hasMessageContaining("bound to pci-stub"));
        check(
                "binds to vfio-pci",
                () -> ALL.forEach(
                        address -> assertThat(SYSFS.binding(address).toVfio()).contains("vfio-pci")));
        throughVfio(rom);
        check("restores each driver", () -> {
            assertThat(ALL.stream()
                            .map(address -> SYSFS.binding(address).restore().orElse("none")))
                    .containsExactly("pci-stub", "none", "none", "none");
            assertThat(Files.readString(Path.of("/sys/bus/pci/devices/" + EDU + "/driver_override")))
                    .isEqualTo("(null)\n");
        });
    }

    private static void throughSysfs(byte[] rom) {
        // Nothing has enabled these, and vfio-pci leaves decode off behind it.
        for (PciAddress address : List.of(E1000E, IVSHMEM)) {
            try (PciFunction function = SYSFS.open(address)) {
                function.config().write(Guest.COMMAND, Width.WORD, 3);
            }
        }
        contract("sysfs", PciFunctionContract.of(() -> SYSFS.open(IVSHMEM)).withScratch(2, 8, Width.QWORD));
        on(SYSFS::open, E1000E, "sysfs reaches an I/O BAR", E1000e::portsReachTheRegisters);
        on(SYSFS::open, E1000E, "sysfs reads the ROM with decode on and off, and resets", function -> {
            assertThat(function.config().size()).isEqualTo(4096);
            for (int command : new int[] {0, 7}) {
                function.config().write(Guest.COMMAND, Width.WORD, command);
                assertThat(function.readRom()).isEqualTo(rom);
                assertThat(function.config().read(Guest.COMMAND, Width.WORD)).isEqualTo(command);
            }
            function.reset();
        });
    }

    private static void throughVfio(byte[] rom) {
        contract("VFIO by mmap", PciFunctionContract.of(() -> vfio(IVSHMEM)).withScratch(2, 8, Width.QWORD));
        contract(
                "VFIO by pread",
                PciFunctionContract.of(() -> UnmappedVfio.open(IVSHMEM)).withScratch(2, 8, Width.DWORD));
        contract("VFIO with every interrupt mode", PciFunctionContract.of(() -> vfio(E1000E)));
        on(Guest::vfio, EDU, "edu does DMA with MSI", function -> Edu.copies(function, InterruptMode.MSI));
        on(
                UnmappedVfio::open,
                EDU,
                "edu does DMA with INTx, by pread",
                function -> Edu.copies(function, InterruptMode.INTX));
        on(Guest::vfio, EDU, "INTx stays masked until unmasked", Edu::intxStaysMaskedUntilUnmasked);
        on(Guest::vfio, EDU, "edu has no reset and no ROM", function -> {
            assertThatThrownBy(function::reset).isInstanceOf(UnavailableException.class);
            assertThatThrownBy(function::readRom).isInstanceOf(UnavailableException.class);
        });
        on(Guest::vfio, E1000E, "e1000e raises each MSI-X vector", E1000e::raisesEachMsixVector);
        on(Guest::vfio, E1000E, "the MSI-X table is guarded", E1000e::guardsTheTable);
        on(Guest::vfio, E1000E, "a withdrawn mapping is explained, and comes back", E1000e::survivesDecodeOffAndSleep);
        on(Guest::vfio, E1000E, "VFIO reads the ROM, resets, and reaches an I/O BAR", function -> {
            assertThat(function.readRom()).startsWith(rom);
            function.reset();
            E1000e.portsReachTheRegisters(function);
        });
        on(Guest::vfio, EDU, "an open group is neither opened again nor unbound", function -> {
            assertThatThrownBy(() -> vfio(EDU)).hasMessageContainingAll("open already", "EBUSY");
            assertThatThrownBy(SYSFS.binding(EDU)::toNone).hasMessageContaining("open already");
        });
        check(
                "a neighbour that blocks the group is named",
                () -> assertThatThrownBy(() -> vfio(WITH_NEIGHBOUR))
                        .hasMessageContaining("0000:00:07.0 (driver virtio-pci)"));
    }

    private static void on(
            Function<PciAddress, PciFunction> backEnd, PciAddress address, String name, Consumer<PciFunction> check) {
        check(name, () -> {
            try (PciFunction function = backEnd.apply(address)) {
                check.accept(function);
            }
        });
    }
}
