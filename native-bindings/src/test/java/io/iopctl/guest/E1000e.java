package io.iopctl.guest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.error.RefusedException;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import java.time.Duration;

/** QEMU's model of an Intel network controller, which has MSI-X, an I/O BAR, power management and a reset. */
final class E1000e {
    private static final int REGISTERS = 0;
    private static final int PORTS = 2;
    private static final int MSIX_BAR = 3;
    private static final int ICR = 0xC0;
    private static final int ICS = 0xC8;
    private static final int IMS = 0xD0;
    private static final int IVAR = 0xE4;
    private static final int RDBAL = 0x2800;
    private static final int RECEIVE_QUEUE_0 = 1 << 20;
    private static final int IVAR_VALID = 8;
    private static final int PMCSR = 0xCC;

    private E1000e() {}

    static void raisesEachMsixVector(PciFunction function) {
        Region bar = function.bar(REGISTERS);
        assertThat(function.interruptCount(InterruptMode.MSIX)).isEqualTo(5);
        Guest.startBusMaster(function);
        for (int vector = 0; vector < 5; vector++) {
            // Afresh each time, because the model may repeat an interrupt after its throttling delay.
            try (InterruptVectors vectors = function.enableInterrupts(InterruptMode.MSIX, 5)) {
                bar.write32(IVAR, IVAR_VALID | vector);
                bar.write32(ICR, -1);
                bar.write32(IMS, RECEIVE_QUEUE_0);
                bar.write32(ICS, RECEIVE_QUEUE_0);
                assertThat(vectors.await(Duration.ofSeconds(20))).isEqualTo(1L << vector);
                bar.write32(ICR, -1);
                while (vectors.await(Duration.ofMillis(20)) != 0) {
                    Thread.onSpinWait();
                }
            }
        }
    }

    static void guardsTheTable(PciFunction function) {
        Region table = function.bar(MSIX_BAR);
        try (InterruptVectors vectors = function.enableInterrupts(InterruptMode.MSIX, 1)) {
            assertThatThrownBy(() -> table.write32(0, 0)).isInstanceOf(RefusedException.class);
            assertThatThrownBy(() -> table.write32(5 * 16 - 4, 0)).isInstanceOf(RefusedException.class);
            assertThat(table.read32(0) >>> 20)
                    .as("the address that the kernel programmed")
                    .isEqualTo(0xFEE);
        }
    }

    /** The ports are an address and a data window on the same registers. */
    static void portsReachTheRegisters(PciFunction function) {
        int value = function.bar(REGISTERS).read32(RDBAL) ^ 0x1234_5600;
        function.bar(REGISTERS).write32(RDBAL, value);
        function.bar(PORTS).write32(0, RDBAL);
        assertThat(function.bar(PORTS).read32(4)).isEqualTo(value);
    }

    static void survivesDecodeOffAndSleep(PciFunction function) {
        Region bar = function.bar(REGISTERS);
        Region config = function.config();
        long command = config.read(Guest.COMMAND, Width.WORD);
        bar.write32(RDBAL, 0x100);
        config.write(Guest.COMMAND, Width.WORD, 0);
        assertThatThrownBy(() -> bar.read32(RDBAL)).hasMessageContaining("Memory Enable");
        config.write(Guest.COMMAND, Width.WORD, command);
        assertThat(bar.read32(RDBAL)).isEqualTo(0x100);
        config.write(PMCSR, Width.WORD, 3);
        assertThatThrownBy(() -> bar.read32(RDBAL)).hasMessageContaining("D3hot");
        config.write(PMCSR, Width.WORD, 0);
        portsReachTheRegisters(function);
    }
}
