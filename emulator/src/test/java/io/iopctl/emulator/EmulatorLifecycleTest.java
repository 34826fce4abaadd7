package io.iopctl.emulator;

import io.iopctl.pci.testing.Lifecycle;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EmulatorLifecycleTest {
    private static final long INBOUND_MESSAGE_1 = 0x14;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void closeRacesWithEveryUse(boolean kept) throws Exception {
        lifecycle(kept).closeRacesWithEveryUse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void cyclesLeakNothing(boolean kept) {
        lifecycle(kept).cyclesLeakNothing(folder, 4096);
    }

    private Lifecycle lifecycle(boolean kept) {
        return new Lifecycle(() -> Emulator.open(kept ? "dir=" + folder : ""), INBOUND_MESSAGE_1);
    }
}
