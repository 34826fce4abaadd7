package io.iopctl.emulator;

import io.iopctl.pci.Width;
import io.iopctl.pci.testing.PciFunctionContract;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class EmulatorContractTest {
    @TestFactory
    Stream<DynamicTest> bringUpBoard() {
        return withSram("");
    }

    @TestFactory
    Stream<DynamicTest> keptPcixBoard(@TempDir Path folder) {
        return withSram("bus=pcix,timing=real,dir=" + folder);
    }

    @TestFactory
    Stream<DynamicTest> shippingCard() {
        return PciFunctionContract.of(() -> Emulator.open("layout=8k,firmware=off"))
                .withScratch(0, 0x10, Width.DWORD)
                .tests();
    }

    private static Stream<DynamicTest> withSram(String options) {
        return PciFunctionContract.of(() -> Emulator.open(options))
                .withScratch(2, BoardTest.SRAM, Width.QWORD)
                .tests();
    }
}
