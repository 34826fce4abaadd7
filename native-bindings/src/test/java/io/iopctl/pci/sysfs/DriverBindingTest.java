package io.iopctl.pci.sysfs;

import static io.iopctl.pci.testing.ImitationSysfs.BOARD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.internal.os.Binding;
import io.iopctl.internal.os.Errno;
import io.iopctl.pci.sysfs.DriverBinding.Target;
import io.iopctl.pci.testing.ImitationSysfs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DriverBindingTest {
    @TempDir
    Path root;

    private FakeAttributes kernel;
    private Path override;
    private Path memory;

    @BeforeEach
    void makeKernel() {
        kernel = new FakeAttributes(Binding.current(), root);
        kernel.files.bind(BOARD, "arcmsr").group(BOARD, 7).load("vfio-pci");
        override = kernel.files.file(BOARD, "driver_override");
        memory = root.resolve("run/0000:03:00.0/binding");
    }

    @Test
    void makesTheWritesThatItPlanned() {
        List<String> plan = binding().plan(Target.VFIO);

        assertThat(plan)
                .containsExactly(
                        "echo vfio-pci > " + override,
                        "echo 0000:03:00.0 > " + root + "/bus/pci/drivers/arcmsr/unbind",
                        "echo 0000:03:00.0 > " + root + "/bus/pci/drivers/vfio-pci/bind");
        assertThat(kernel.log).isEmpty();
        assertThat(binding().toVfio()).contains("vfio-pci");
        assertThat(binding().toVfio()).contains("vfio-pci");
        assertThat(kernel.writes).isEqualTo(plan);
    }

    @Test
    void restoresWhatWasThereBeforeTheFirstChange() {
        ImitationSysfs.write(override, "pci-stub\n");
        binding().toVfio();
        assertThat(binding().toNone()).isEmpty();
        assertThat(memory).hasContent("iopctl binding 1\ndriver=arcmsr\noverride=pci-stub\n");

        assertThat(binding().restore()).contains("arcmsr");
        assertThat(override).hasContent("pci-stub");
        assertThatThrownBy(binding()::restore).hasMessageContainingAll("nothing to restore", "bound to arcmsr");
    }

    @Test
    void aFailedBindIsRolledBack() {
        kernel.refusingDrivers.add("vfio-pci");

        assertThatThrownBy(binding()::toVfio).hasMessageContainingAll("enable the IOMMU", "bound to arcmsr, as before");
        assertThat(kernel.sysfs().driverOf(BOARD)).contains("arcmsr");
        assertThat(override).hasContent("(null)");
        assertThat(memory).doesNotExist();
    }

    @Test
    void aFailedRollbackKeepsTheWayBack() {
        kernel.refusingDrivers.addAll(List.of("vfio-pci", "arcmsr"));

        assertThatThrownBy(binding()::toVfio).hasMessageContainingAll("left without a driver", "bind restore");
        kernel.refusingDrivers.clear();
        assertThat(binding().restore()).contains("arcmsr");
    }

    @Test
    void successIsJudgedByTheLink() {
        kernel.answer("write bind", 13);

        assertThatThrownBy(binding()::toVfio).hasMessageContainingAll("did not act", "as before");
    }

    @Test
    void whatCanBeForeseenIsRefusedBeforeAnyWrite() throws Exception {
        kernel.fail("open driver_override", Errno.EACCES);
        assertThatThrownBy(binding()::toVfio).hasMessageContaining("run as root");

        Files.delete(kernel.files.file(BOARD, "iommu_group"));
        assertThatThrownBy(binding()::toVfio).hasMessageContaining("intel_iommu=on");
        ImitationSysfs.write(root.resolve("module/vfio/parameters/enable_unsafe_noiommu_mode"), "Y\n");
        assertThat(binding().plan(Target.VFIO)).hasSize(3);

        Files.move(kernel.files.driver("vfio-pci"), root.resolve("unloaded"));
        assertThatThrownBy(binding()::toVfio).hasMessageContaining("modprobe vfio-pci");
        assertThat(kernel.writes).isEmpty();
    }

    @Test
    void doesNotUnbindAFunctionThatIsOpen() {
        binding().toVfio();
        kernel.fail("open 7", Errno.EBUSY);

        assertThatThrownBy(binding()::restore).hasMessageContaining("group 7 is open already");
        assertThat(kernel.sysfs().driverOf(BOARD)).contains("vfio-pci");
    }

    @Test
    void aMemoryOfAnotherVersionIsKept() {
        ImitationSysfs.write(memory, "iopctl binding 2\n");

        assertThatThrownBy(binding()::toNone).hasMessageContainingAll(memory.toString(), "newer iopctl");
        assertThat(memory).hasContent("iopctl binding 2");
    }

    private DriverBinding binding() {
        return kernel.sysfs().binding(BOARD);
    }
}
