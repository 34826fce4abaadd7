package io.iopctl.pci.vfio;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.internal.os.Binding;
import io.iopctl.internal.os.EveryBinding;
import io.iopctl.pci.testing.Lifecycle;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

class VfioLifecycleTest {
    @TempDir
    Path root;

    private FakeVfio kernel;

    @AfterEach
    void theKernelHoldsNothing() {
        assertThat(kernel.openFiles).isEmpty();
        assertThat(kernel.mappings).isEmpty();
    }

    @EveryBinding
    void closeRacesWithEveryUse(Binding binding) throws Exception {
        lifecycle(binding).closeRacesWithEveryUse();
    }

    @EveryBinding
    void cyclesLeakNothing(Binding binding) {
        lifecycle(binding).cyclesLeakNothing(root, 16 << 20);
    }

    private Lifecycle lifecycle(Binding binding) {
        kernel = new FakeVfio(binding, root);
        return new Lifecycle(kernel::open, 8);
    }
}
