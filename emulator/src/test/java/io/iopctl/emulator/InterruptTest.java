package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.error.CancelledException;
import io.iopctl.pci.DmaBuffer;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Overlay;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterruptTest extends BoardTest {
    private static final Duration WAIT = Duration.ofMillis(10);

    @ParameterizedTest
    @CsvSource({
        "0x4018, 1, 0", "0x401C, 1, 1", "0x402C, 0x8000000, 2", "0x4078, 0x8004, 3",
        "0x402C, 0x10000000, 4", "0x402C, 0x20000000, 5", "0x402C, 0x40000000, 6", "0x402C, 0x80000000, 7"
    })
    void eachCauseHasItsMsixEntry(int register, long value, int vector) {
        InterruptVectors vectors = enable("", InterruptMode.MSIX, 8);
        pmmr(register, (int) value);
        assertThat(bar0.read32(0x30)).isEqualTo(1 << vector);
        assertThat(vectors.await(WAIT)).isEqualTo(1 << vector);
        assertThat(vectors.await(WAIT)).isZero();
        assertThat(clock.nanos()).isEqualTo(10_000_000);
        assertThat(config16(0x06) & 0x8).isZero();
    }

    @Test
    void aMaskedEntryWaitsInThePendingBits() {
        InterruptVectors vectors = enable("", InterruptMode.MSIX, 8);
        bar0.write32(0x101C, 1);
        pmmr(0x401C, 1);
        assertThat(vectors.await(WAIT)).isZero();
        config.write(0xB2, Width.WORD, 0xC000);
        pmmr(0x4018, 1);
        bar0.write32(0x101C, 0);
        assertThat(bar0.read32(0x1800)).isEqualTo(0x3);
        bar0.write32(0x30, 0x1);
        assertThat(bar0.read32(0x1800)).isEqualTo(0x2);
        config.write(0xB2, Width.WORD, 0x8000);
        assertThat(vectors.await(WAIT)).isEqualTo(0x2);
        assertThat(bar0.read32(0x1800)).isZero();
    }

    @Test
    void theTableSaysWhereAMessageGoes() {
        InterruptVectors vectors = enable("", InterruptMode.MSIX, 8);
        bar0.write32(0x1008, bar0.read32(0x1068));
        DmaBuffer buffer = board.allocateDma(4, 32);
        bar0.write32(0x1010, (int) buffer.deviceAddress());
        bar0.write32(0x1018, 0x04030201);
        bar0.write32(0x1020, 0);
        pmmr(0x4018, 1);
        pmmr(0x401C, 1);
        pmmr(0x402C, 1);
        assertThat(vectors.await(WAIT)).isEqualTo(1 << 6);
        byte[] written = new byte[4];
        buffer.get(0, written, 0, 4);
        assertThat(written).containsExactly(1, 2, 3, 4);
        assertViolations(Violation.Kind.DMA_UNMAPPED);
    }

    @ParameterizedTest
    @CsvSource({"1, 0x1", "2, 0x2"})
    void thePostQueueHasTheSecondMsiMessage(int count, long expected) {
        InterruptVectors vectors = enable("layout=8k", InterruptMode.MSI, count);
        bar0.write32(0x40, 5);
        assertThat(vectors.await(WAIT)).isEqualTo(expected);
        bar0.write32(0x20, 1);
        assertThat(vectors.await(WAIT)).isEqualTo(0x1);
    }

    @Test
    void aMessageIsAnEdgeThatNeedsBusMasteringAndNoMask() {
        InterruptVectors vectors = enable("", InterruptMode.MSI, 1);
        command(0x402);
        pmmr(0x402C, 1);
        assertThat(vectors.await(WAIT)).isZero();
        busMaster();
        assertThat(vectors.await(WAIT)).isEqualTo(1);
        pmmr(0x402C, 2);
        assertThat(vectors.await(WAIT)).isZero();

        bar0.write32(0x34, 0x1);
        pmmr(0x4018, 1);
        assertThat(vectors.await(WAIT)).isZero();
        bar0.write32(0x34, 0);
        assertThat(vectors.await(WAIT)).isEqualTo(1);
    }

    @Test
    void intxIsALevelThatIsMaskedEachTimeItFires() {
        InterruptVectors vectors = enable("bus=pcix", InterruptMode.INTX, 1);
        command(0x402);
        pmmr(0x402C, 1);
        assertThat(config16(0x06) & 0x8).isNotZero();
        assertThat(vectors.await(WAIT)).isZero();
        command(0x2);
        assertThat(List.of(vectors.await(WAIT), vectors.await(WAIT))).containsExactly(1L, 0L);
        vectors.unmask();
        assertThat(vectors.await(WAIT)).isEqualTo(1);
        bar0.write32(0x2C, 1);
        vectors.unmask();
        assertThat(vectors.await(WAIT)).isZero();
    }

    @Test
    void interruptsOutliveAResetAndEndWithClose() {
        InterruptVectors vectors = enable("", InterruptMode.MSIX, 3);
        board.reset();
        bar0.write32(0x20, 1);
        assertThat(vectors.await(WAIT)).isEqualTo(0x4);
        vectors.close();
        assertThat(List.of(config16(0xB2), config16(0x04))).containsExactly(0x0007L, 0x0006L);
        assertThat(bar0.read32(0x100C)).isEqualTo(1);
    }

    @Test
    void anOverlayCanSupplyTheFirmwareInterruptAndTheFoldingBit() {
        open("", MAP.with(Overlay.parse("mu.regs", """
                unit mu
                register ORCSR
                  field FIRMWARE_INTERRUPT bits=6 host=rc core=rs
                register MMCR offset=0x40C0
                  field SINGLE_VECTOR bits=0 core=rw
                """)));
        busMaster();
        InterruptVectors vectors = board.enableInterrupts(InterruptMode.MSIX, 8);
        pmmr(0x403C, 0x40);
        assertThat(bar0.read32(0x30)).isEqualTo(0x80000000);
        assertThat(vectors.await(WAIT)).isEqualTo(0x4);
        pmmr(0x40C0, 1);
        pmmr(0x401C, 1);
        assertThat(vectors.await(WAIT)).isEqualTo(0x1);
    }

    @Test
    void aDeadVectorSpoilsNoOther() {
        InterruptVectors vectors = enable("fault=vector-dead:5", InterruptMode.MSIX, 8);
        pmmr(0x402C, 0xF0000000);
        assertThat(vectors.await(WAIT)).isEqualTo(0xD0);
    }

    @Test
    void aWaitEndsWhenTheThreadIsInterrupted() {
        InterruptVectors vectors = enable("", InterruptMode.MSI, 1);
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> vectors.await(WAIT)).isInstanceOf(CancelledException.class);
    }

    @Test
    @Timeout(60)
    void anotherThreadWakesAWaiter() {
        try (Emulator shared = Emulator.open("timing=real")) {
            InterruptVectors vectors = shared.enableInterrupts(InterruptMode.INTX, 1);
            CompletableFuture<Long> waiter = CompletableFuture.supplyAsync(() -> vectors.await(Duration.ofSeconds(30)));
            shared.bar(0).write32(0x20, 1);
            assertThat(waiter.join()).isEqualTo(1);
        }
    }

    private InterruptVectors enable(String options, InterruptMode mode, int count) {
        open(options);
        busMaster();
        return board.enableInterrupts(mode, count);
    }
}
