package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.pci.DmaBuffer;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Overlay;
import io.iopctl.regmap.RegisterMap;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SdmaTest extends BoardTest {
    private static final int L2H_ICAR = 0x18238;
    private static final int L2H_CSR = 0x1823C;
    private static final int H2L_ICAR = 0x18288;
    private static final int H2L_CSR = 0x1828C;

    // The stand-in's made-up values.
    private static final int L2H_SET_UP = 0x18F00;
    private static final int H2L_SET_UP = 0x18F80;
    private static final int SWAP_CONTROL = 0x10;
    private static final int NO_SWAP = 0x10;
    private static final int GO = 0x101;
    private static final int FAILED = 0x10001;

    private DmaBuffer buffer;

    @Test
    void swapsByDefaultAndCountsAsTheManualSays() {
        prepare("");
        sram(0, 0x11223344);
        assertThat(pmmr(L2H_ICAR)).isZero();
        toHost(0, 0x40);
        assertThat(host(0, 4)).containsExactly(0x11, 0x22, 0x33, 0x44);
        assertThat(pmmr(L2H_ICAR)).isEqualTo(0x01000000);
        pmmr(L2H_ICAR, 0x01000000);
        assertThat(pmmr(L2H_ICAR)).isEqualTo(0x01000000);
        pmmr(L2H_ICAR, 0x1);
        assertThat(List.of(pmmr(L2H_ICAR), pmmr(L2H_CSR), pmmr(H2L_ICAR))).containsExactly(0x01000001, 1, 0);
    }

    @Test
    void theCounterWrapsAfter63() {
        prepare("");
        for (int done = 1; done <= 65; done++) {
            fromHost(0, 4);
            assertThat(pmmr(H2L_ICAR) >>> 24).isEqualTo(done % 64);
            pmmr(H2L_ICAR, done % 64);
        }
    }

    @Test
    void withoutSwapAnyBytesMove() {
        prepare("");
        pmmr(H2L_SET_UP + SWAP_CONTROL, NO_SWAP);
        pmmr(L2H_SET_UP + SWAP_CONTROL, NO_SWAP);
        buffer.put(0, new byte[] {1, 2, 3, 4, 5, 6, 7}, 0, 7);
        fromHost(0x103, 6);
        assertThat(List.of(sram(0x100), sram(0x104), sram(0x108))).containsExactly(0x01000000, 0x05040302, 6);
        toHost(0x105, 2);
        assertThat(host(0, 3)).containsExactly(3, 4, 3);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "0, 0x8004", "0xFFFFC, 8", "0xFFE00000, 4", "2, 4", "0, 6"})
    void anImpossibleTransferFailsAndCounts(long local, int count) {
        prepare("");
        toHost((int) local, count);
        assertViolations(Violation.Kind.BAD_SETUP);
        assertThat(List.of(pmmr(L2H_ICAR), pmmr(L2H_CSR))).containsExactly(0x01000000, FAILED);
        pmmr(L2H_CSR, FAILED);
        assertThat(pmmr(L2H_CSR)).isEqualTo(1);
    }

    @Test
    void theCountIsNeededTwiceAndTheRegistersMustBeEnabled() {
        prepare("");
        pmmr(L2H_SET_UP + 0xC, 0x40);
        pmmr(L2H_CSR, GO);
        assertThat(pmmr(L2H_CSR)).isEqualTo(FAILED);
        pmmr(H2L_CSR, 0);
        pmmr(H2L_SET_UP, 4);
        pmmr(H2L_CSR, 0x100);
        assertThat(List.of(pmmr(H2L_SET_UP), pmmr(H2L_ICAR))).containsOnly(0);
        assertViolations(Violation.Kind.BAD_SETUP, Violation.Kind.BAD_SETUP, Violation.Kind.BAD_SETUP);
    }

    @Test
    void hostMemoryNeedsAMappingAndBusMastering() {
        prepare("");
        fromHost(0, 0x1004);
        assertViolations(Violation.Kind.DMA_UNMAPPED);
        command(0x2);
        fromHost(0, 4);
        assertViolations(Violation.Kind.BAD_SETUP, Violation.Kind.NO_BUS_MASTER);
        assertThat(pmmr(H2L_CSR)).isEqualTo(FAILED);
    }

    @Test
    void unwrittenSramCannotBeSent() {
        prepare("firmware=off");
        fromHost(0, 8);
        toHost(0, 12);
        assertViolations(Violation.Kind.UNWRITTEN_SRAM);
        assertThat(List.of(pmmr(H2L_CSR), pmmr(L2H_CSR))).containsExactly(1, FAILED);
    }

    @Test
    void aChannelIsBusyUntilItsTimeHasPassed() {
        prepare("timing=real");
        sram(0, -1);
        toHost(0, 4);
        fromHost(0x100, 4);
        assertThat(List.of(pmmr(L2H_ICAR), pmmr(L2H_CSR))).containsExactly(0, GO);
        assertThat(host(0, 4)).containsOnly(0);
        pmmr(L2H_SET_UP + 8, 0x100);
        pmmr(L2H_CSR, GO);
        assertViolations(Violation.Kind.BUSY, Violation.Kind.BUSY);
        clock.pause(1_000_000);
        assertThat(List.of(pmmr(L2H_ICAR), pmmr(H2L_ICAR))).containsOnly(0x01000000);
        assertThat(host(0, 4)).containsOnly(0xFF);
    }

    @Test
    void aBufferThatIsFreedTooEarlyIsNoticed() {
        prepare("timing=real");
        toHost(0, 4);
        buffer.close();
        board.allocateDma(4096, 64);
        clock.pause(1_000_000);
        assertThat(pmmr(L2H_CSR)).isEqualTo(FAILED);
        assertViolations(Violation.Kind.DMA_UNMAPPED);
    }

    @Test
    void faultsHitOneChannelAndAreNoViolation() {
        prepare("fault=sdma-hang:l2h,fault=sdma-corrupt:h2l");
        sram(0, -1);
        toHost(0, 4);
        fromHost(0x100, 8);
        clock.pause(60_000_000_000L);
        assertThat(List.of(pmmr(L2H_ICAR), pmmr(H2L_CSR))).containsExactly(0, 1);
        assertThat(host(0, 4)).containsOnly(0);
        assertThat(Long.bitCount(bar2().read(SRAM + 0x100, Width.QWORD))).isEqualTo(1);
        bar0.write32(0x38, 0x3);
        assertThat(pmmr(L2H_CSR)).isZero();
    }

    @Property(tries = 20, seed = "4138")
    void theHardwareMovesWithTheOverlay(@ForAll long seed) {
        Random random = new Random(seed);
        int[] at = random.ints(0x18000 / 4, 0x18200 / 4)
                .distinct()
                .limit(5)
                .map(i -> 4 * i)
                .toArray();
        int go = 1 + random.nextInt(15);
        int swap = random.nextInt(32);
        open("", MAP.with(Overlay.parse("shuffled.regs", """
                unit sdma
                constant SWAP_ON value=1
                constant SWAP_OFF value=0
                register L2H_DLAR offset=%d
                register L2H_DUAR offset=%d
                register L2H_SLAR offset=%d
                register L2H_BCR offset=%d
                  field COUNT bits=31:20
                  field COUNT_COPY bits=15:4
                register L2H_BSCR offset=%d
                  field SWAP bits=%d
                register L2H_CSR
                  field CHGO bits=%d core=wo
                """.formatted(at[0], at[1], at[2], at[3], at[4], swap, go))));
        busMaster();
        buffer = board.allocateDma(4, 64);
        sram(0x40, 0x04030201);
        pmmr(L2H_CSR, 1);
        assertThat(pmmr(at[4])).isEqualTo(1 << swap);
        int[] values = {(int) buffer.deviceAddress(), (int) (buffer.deviceAddress() >>> 32), 0x40, 0x00400040, 0};
        IntStream.range(0, 5).forEach(i -> pmmr(at[i], values[i]));
        pmmr(L2H_CSR, 1 | 1 << go);
        assertThat(host(0, 4)).containsExactly(1, 2, 3, 4);
        pmmr(L2H_SET_UP);
        assertViolations(Violation.Kind.UNCLAIMED_ADDRESS);
        closeBoard();
    }

    @Test
    void aMapWithoutTheStandInIsRefused() {
        assertThatThrownBy(() -> open("", RegisterMap.chip())).hasMessageContaining("L2H_DLAR offset");
    }

    private void prepare(String options) {
        open(options);
        busMaster();
        buffer = board.allocateDma(4096, 64);
        pmmr(L2H_CSR, 1);
        pmmr(H2L_CSR, 1);
    }

    private void toHost(int local, int count) {
        pmmr(L2H_SET_UP, (int) buffer.deviceAddress());
        pmmr(L2H_SET_UP + 0x4, (int) (buffer.deviceAddress() >>> 32));
        pmmr(L2H_SET_UP + 0x8, local);
        pmmr(L2H_SET_UP + 0xC, count << 16 | count);
        pmmr(L2H_CSR, GO);
    }

    private void fromHost(int local, int count) {
        pmmr(H2L_SET_UP, local);
        pmmr(H2L_SET_UP + 0x4, (int) (buffer.deviceAddress() >>> 32));
        pmmr(H2L_SET_UP + 0x8, (int) buffer.deviceAddress());
        pmmr(H2L_SET_UP + 0xC, count);
        pmmr(H2L_CSR, GO);
    }

    private byte[] host(int offset, int length) {
        byte[] bytes = new byte[length];
        buffer.get(offset, bytes, 0, length);
        return bytes;
    }
}
