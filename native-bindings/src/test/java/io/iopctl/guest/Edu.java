package io.iopctl.guest;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.pci.DmaBuffer;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import java.time.Duration;
import java.util.Random;

/** QEMU's teaching device. */
final class Edu {
    private static final int INTERRUPT_STATUS = 0x24;
    private static final int RAISE = 0x60;
    private static final int ACKNOWLEDGE = 0x64;
    private static final int DMA_SOURCE = 0x80;
    private static final int DMA_TARGET = 0x88;
    private static final int DMA_COUNT = 0x90;
    private static final int DMA_COMMAND = 0x98;
    private static final int START_AND_INTERRUPT = 0b101;
    private static final int TO_HOST = 0b010;
    private static final int OWN_BUFFER = 0x40000;
    private static final int ADDRESS_BITS = 28;
    private static final int LENGTH = 2048;
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    private Edu() {}

    /** There and back, with an interrupt after each leg. */
    static void copies(PciFunction function, InterruptMode mode) {
        Region bar = function.bar(0);
        byte[] sent = new byte[LENGTH];
        new Random(mode.ordinal()).nextBytes(sent);
        DmaBuffer source = function.allocateDma(LENGTH, ADDRESS_BITS);
        DmaBuffer target = function.allocateDma(LENGTH, ADDRESS_BITS);
        source.put(0, sent, 0, LENGTH);
        Guest.startBusMaster(function);
        try (InterruptVectors vectors = function.enableInterrupts(mode, 1)) {
            transfer(bar, vectors, source.deviceAddress(), OWN_BUFFER, 0);
            transfer(bar, vectors, OWN_BUFFER, target.deviceAddress(), TO_HOST);
        }
        byte[] received = new byte[LENGTH];
        target.get(0, received, 0, LENGTH);
        assertThat(received).isEqualTo(sent);
    }

    static void intxStaysMaskedUntilUnmasked(PciFunction function) {
        Region bar = function.bar(0);
        try (InterruptVectors intx = function.enableInterrupts(InterruptMode.INTX, 1)) {
            bar.write32(RAISE, 1);
            assertThat(intx.await(PATIENCE)).isEqualTo(1);
            assertThat(intx.await(Duration.ofMillis(50))).isZero();
            intx.unmask();
            assertThat(intx.await(PATIENCE)).isEqualTo(1);
            bar.write32(ACKNOWLEDGE, 1);
        }
    }

    private static void transfer(Region bar, InterruptVectors vectors, long from, long to, int direction) {
        bar.write32(DMA_SOURCE, (int) from);
        bar.write32(DMA_TARGET, (int) to);
        bar.write32(DMA_COUNT, LENGTH);
        bar.write32(DMA_COMMAND, START_AND_INTERRUPT | direction);
        assertThat(vectors.await(PATIENCE)).isEqualTo(1);
        bar.write32(ACKNOWLEDGE, bar.read32(INTERRUPT_STATUS));
        vectors.unmask();
    }
}
