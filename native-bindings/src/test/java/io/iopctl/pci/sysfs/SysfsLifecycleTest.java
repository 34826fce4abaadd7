package io.iopctl.pci.sysfs;

import static io.iopctl.pci.testing.ImitationSysfs.BOARD;
import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.internal.os.Binding;
import io.iopctl.internal.os.EveryBinding;
import io.iopctl.pci.testing.Lifecycle;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

class SysfsLifecycleTest {
    @TempDir
    Path root;

    private FakeAttributes kernel;

    @AfterEach
    void theKernelHoldsNothing() {
        assertThat(kernel.openFiles).isEmpty();
    }

    @EveryBinding
    void closeRacesWithEveryUse(Binding binding) throws Exception {
        lifecycle(binding).closeRacesWithEveryUse();
    }

    @EveryBinding
    void cyclesLeakNothing(Binding binding) {
        lifecycle(binding).cyclesLeakNothing(root, 0);
    }

    private Lifecycle lifecycle(Binding binding) {
        kernel = new FakeAttributes(binding, root);
        return new Lifecycle(() -> kernel.sysfs().open(BOARD), 8);
    }
}
