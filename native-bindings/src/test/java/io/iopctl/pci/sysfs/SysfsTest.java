package io.iopctl.pci.sysfs;

import static io.iopctl.pci.testing.ImitationSysfs.BOARD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.error.DeviceException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.linux.Host;
import io.iopctl.internal.os.Binding;
import io.iopctl.internal.os.Errno;
import io.iopctl.pci.Bar;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Width;
import io.iopctl.pci.testing.ImitationSysfs;
import io.iopctl.pci.testing.PciFunctionContract;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SysfsTest {
    @TempDir
    Path root;

    private FakeAttributes kernel;

    @BeforeEach
    void makeKernel() {
        kernel = new FakeAttributes(Binding.current(), root);
        ImitationSysfs.write(file("rom"), new byte[] {0x55, (byte) 0xAA});
        ImitationSysfs.write(file("enable"), "0\n");
        ImitationSysfs.write(file("reset"), "");
    }

    @AfterEach
    void nothingLeaked() {
        assertThat(kernel.openFiles).isEmpty();
    }

    @TestFactory
    Stream<DynamicContainer> keepsTheContract() {
        return Binding.offered().stream().flatMap(binding -> {
            Sysfs sysfs = new FakeAttributes(binding, root.resolve(binding.name())).sysfs();
            return Stream.of(0, 2, 3)
                    .map(bar -> DynamicContainer.dynamicContainer(
                            binding + " bar" + bar,
                            PciFunctionContract.of(() -> sysfs.open(BOARD))
                                    .withScratch(bar, 8, bar == 2 ? Width.DWORD : Width.QWORD)
                                    .tests()));
        });
    }

    @Test
    void inspectingLoadsNothingNative() {
        PciAddress first = PciAddress.parse("00:1f.2");
        kernel.files.add(first).bind(BOARD, "arcmsr");
        Sysfs sysfs = new Sysfs(new Host(root, root, root, true, () -> {
            throw new AssertionError("asked for the binding");
        }));

        assertThat(sysfs.functions()).containsExactly(first, BOARD);
        assertThat(sysfs.driverOf(first)).isEmpty();
        try (PciFunction function = sysfs.open(BOARD)) {
            assertThat(function.name()).isEqualTo("sysfs:0000:03:00.0");
            assertThat(function.kernelDriver()).contains("arcmsr");
            assertThat(function.config().read32(0)).isEqualTo(0x3380_8086);
            assertThat(function.bars())
                    .containsExactly(
                            new Bar(0, Bar.Kind.MEMORY64, true, 0x40_0000_0000L, 8192),
                            new Bar(2, Bar.Kind.IO, false, 0xC000, 32),
                            new Bar(3, Bar.Kind.MEMORY32, false, 0xFE00_0100L, 256));
        }
    }

    @Test
    void saysWhatIsMissing() throws Exception {
        Files.delete(file("rom"));
        Files.delete(file("reset"));

        assertThat(Sysfs.at(root.resolve("bus")).functions()).isEmpty();
        assertThatThrownBy(() -> Sysfs.at(root.resolve("absent"))).hasMessageContaining("not a folder");
        assertThatThrownBy(() -> Sysfs.at(root).open(PciAddress.parse("09:00.0")))
                .hasMessageContaining("no PCI function 0000:09:00.0");
        try (PciFunction function = open()) {
            assertThatThrownBy(() -> function.bar(1)).hasMessageContaining("upper half of a 64-bit BAR: use bar0");
            assertThatThrownBy(() -> function.bar(4)).hasMessageContaining("empty; the function has bar0, bar2, bar3");
            assertThatThrownBy(() -> function.config().read32(0x200)).hasMessageContaining("no extended");
            assertThatThrownBy(function::readRom).isInstanceOf(UnavailableException.class);
            assertThatThrownBy(function::reset).isInstanceOf(UnavailableException.class);
            ImitationSysfs.write(file("resource"), "0x0 0x1fff 0x20040200\n");
            assertThatThrownBy(() -> function.bar(0)).hasMessageContainingAll("no address", "pci=realloc");
            ImitationSysfs.write(file("resource"), "0x0 0x1fff\n");
            assertThatThrownBy(function::bars).hasMessageContaining("resource:1: expected");
        }
    }

    @Test
    void aBarInsideAPageStartsAtItsOwnAddress() throws Exception {
        try (PciFunction function = open()) {
            function.bar(3).write(0xFF, Width.BYTE, 7);
        }
        assertThat(Files.readAllBytes(file("resource3"))[0x1FF]).isEqualTo((byte) 7);
    }

    @Test
    void anImitationKeepsItsRomAndItsRunDirectoryAndRefusesAShortBar() {
        ImitationSysfs.write(file("resource0"), "");
        try (PciFunction function = Sysfs.at(root).open(BOARD)) {
            assertThat(function.readRom()).containsExactly(0x55, 0xAA);
            assertThat(function.runDirectory()).contains(root.resolve("run/0000:03:00.0"));
            assertThatThrownBy(() -> function.bar(0)).hasMessageContaining("must hold 8 KiB");
        }
    }

    @Test
    void readingTheRomEnablesTheFunctionOnlyIfItMust() {
        try (PciFunction function = open()) {
            assertThat(function.readRom()).containsExactly(0x55, 0xAA);
            assertThat(kernel.writes).containsExactly("echo 1 > " + file("rom"), "echo 0 > " + file("rom"));

            kernel.writes.clear();
            function.config().write(4, Width.WORD, 0);
            kernel.fail("read rom", Errno.EIO);
            assertThatThrownBy(function::readRom).isInstanceOf(DeviceException.class);
            assertThat(kernel.writes)
                    .containsExactly(
                            "echo 1 > " + file("enable"),
                            "echo 1 > " + file("rom"),
                            "echo 0 > " + file("rom"),
                            "echo 0 > " + file("enable"));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            open config     | EACCES | permission denied     | run as root
            open config     | EROFS  | read-only             | mount /sys writable
            write config    | EPERM  | lockdown              | use VFIO
            write config    | EFBIG  | no extended           | PCI Express
            open resource0  | EACCES | permission denied     | run as root
            open resource0  | ENOENT | empty BAR             | use VFIO
            mmap resource0  | EPERM  | lockdown              | use VFIO
            mmap resource0  | EINVAL | arcmsr has claimed it | iomem=relaxed
            read resource2  | EIO    | memory BAR            | must be mapped
            write enable    | EBUSY  | a driver is bound     | bind none
            write enable    | EIO    | zero already          | try again
            write enable    | EPERM  | CAP_SYS_ADMIN         | run as root
            read rom        | EINVAL | rom file off          | try again
            read rom        | EIO    | no valid image        | Command register
            write reset     | ENOTTY | no way to reset       | reset_method
            """)
    void anErrorNamesTheDeviceTheCauseAndTheCure(String call, Errno errno, String cause, String cure) {
        kernel.files.bind(BOARD, "arcmsr");
        kernel.fail(call, errno);

        assertThatThrownBy(this::useEverything)
                .isInstanceOf(DeviceException.class)
                .hasMessageStartingWith("sysfs:0000:03:00.0: cannot ")
                .hasMessageContainingAll(cause, cure, errno.name());
    }

    private void useEverything() {
        try (PciFunction function = open()) {
            function.config().write(4, Width.WORD, 0);
            function.bar(0);
            function.bar(2).read32(0);
            function.readRom();
            function.reset();
        }
    }

    private PciFunction open() {
        return kernel.sysfs().open(BOARD);
    }

    private Path file(String name) {
        return kernel.files.file(BOARD, name);
    }
}
