package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.pci.DmaBuffer;
import io.iopctl.pci.Width;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WindowTest extends BoardTest {
    @ParameterizedTest
    @ValueSource(strings = {"bus=pcie", "bus=pcix"})
    void anEightKibWindowCanBeAimedAnywhere(String bus) {
        open(bus + ",layout=8k");
        aimWindow0(0xFFD82000, 0);
        assertThat(bar0.read32(0x480)).isEqualTo(0xFFFF);
        aimWindow0(0xFFEF0000, 0);
        assertThat(bar0.read32(0)).isEqualTo(0x52504F49);
        aimWindow0(0xFF000000, 2);
        assertThat(bar0.read32(0x20)).isEqualTo(-1);
        assertThat(board.violations().get(0).message()).contains("0x2FF000020");
        assertViolations(Violation.Kind.UNCLAIMED_ADDRESS);
    }

    @Test
    void translationIsAnOrNotASum() {
        open("");
        sram(0x1234, 0x600D);
        aimWindow0(0xFFE01000, 0);
        assertThat(List.of(bar0.read32(0x0234), bar0.read32(0x1234))).containsOnly(0x600D);
    }

    @Test
    void byteSwapReversesEachDwordWhateverTheWidth() {
        open("");
        bar2().write(SRAM, Width.QWORD, 0x55667788_11223344L);
        aimWindow0(0xFFE00001, 0);
        assertThat(bar0.read32(0)).isEqualTo(0x44332211);
        assertThat(bar0.read(0, Width.QWORD)).isEqualTo(0x88776655_44332211L);
        assertThat(bar0.read(2, Width.WORD)).isEqualTo(0x4433);
        bar0.write(0, Width.BYTE, 0xAB);
        assertThat(sram(0)).isEqualTo(0xAB223344);
    }

    @Test
    void lockedWindowsObeyOnlyTheCore() {
        open("windows=locked");
        aimWindow0(0xFFE00000, 1);
        config.write32(0x40, 0xFFFFE001);
        assertThat(List.of(config.read32(0x40), config.read32(0x44), config.read32(0x48)))
                .containsExactly(0xFFFFE000, 0xFF000000, 0);
        pmmr(0x48044, 0xFFEF0000);
        assertThat(bar0.read32(0)).isEqualTo(0x52504F49);
    }

    @ParameterizedTest
    @CsvSource({"0x40, 0xE001, no inbound window", "0x04, 0, decode is off", "0x9C, 3, D3"})
    void anAccessThatNoWindowTakesIsUnsupported(int offset, int value, String reason) {
        open("");
        config.write(offset, Width.WORD, value);
        assertThat(bar0.read(0x22, Width.WORD)).isEqualTo(0xFFFF);
        assertThat(board.violations().get(0).message()).contains(reason);
        assertViolations(Violation.Kind.NOT_DECODED);
        assertThat(config.read32(0x104)).isEqualTo(1 << 20);
        assertThat(config.read32(0x118)).isEqualTo(20);
        assertThat(config16(0xDA)).isEqualTo(0x9);
        assertThat(headerLog()).containsExactly(0x00000001, 0xC, 0x80000020, 0);
    }

    @Test
    void anUnclaimedWriteIsACompleterAbortAndOnlyTheFirstIsLogged() {
        open("firmware=off");
        command(0x102);
        board.bar(4).write32(0x100, 0);
        bar2().read32(0);
        assertViolations(Violation.Kind.UNCLAIMED_ADDRESS, Violation.Kind.UNCLAIMED_ADDRESS);
        assertThat(config.read32(0x104)).isEqualTo(1 << 15);
        assertThat(config.read32(0x110)).isEqualTo(1 << 13);
        assertThat(config16(0x06)).isEqualTo(0x4810);
        assertThat(config16(0xDA)).isEqualTo(0x3);
        assertThat(config.read32(0x78)).isEqualTo(0x524);
        assertThat(config.read32(0x384)).isEqualTo(1 << 15);
        assertThat(headerLog()).containsExactly(0x60000001, 0xF, 0x38, 0x02000100);
    }

    @Test
    void pcixLogsUnclaimedAccessesItsOwnWay() {
        open("bus=pcix");
        assertThat(pmmr(0x53800)).isEqualTo(-1);
        assertThat(config.read32(0x78)).isEqualTo(0x2080);
        config.write32(0x78, -1);
        command(0x102);
        pmmr(0x53800, 0);
        assertThat(config.read32(0x78)).isEqualTo(0x480);
        assertThat(config16(0x06) & 0xF800).isEqualTo(0x4000);
        assertViolations(Violation.Kind.UNCLAIMED_ADDRESS, Violation.Kind.UNCLAIMED_ADDRESS);
    }

    @Test
    void pcixHasAFourthWindow() {
        open("bus=pcix");
        sram(0x1234, 0x600D);
        pmmr(0x48208, 0xFFF00000);
        pmmr(0x48200, 0x80000000);
        pmmr(0x4820C, 0xFFE00000);
        config.write32(0x40, 0xFFFFE001);
        assertThat(bar0.read32(0x1234)).isEqualTo(0x600D);
    }

    @ParameterizedTest
    @ValueSource(strings = {"bus=pcie", "bus=pcix"})
    void anOutboundWindowLeadsToHostMemory(String bus) {
        open(bus);
        DmaBuffer buffer = board.allocateDma(4096, 64);
        assertThat(buffer.deviceAddress() >>> 32).isEqualTo(1);
        aimWindow0((int) buffer.deviceAddress(), 2);
        bar0.read32(0);
        pmmr(0x48314, 1);
        pmmr(0x48310, 0x80000002);
        pmmr(0x48070, 0x2);
        bar0.read32(0);
        busMaster();
        bar0.write32(0x678, 0x11223344);
        bar0.write(0x679, Width.BYTE, 0x99);
        byte[] seen = new byte[4];
        buffer.get(0x678, seen, 0, 4);
        assertThat(seen).containsExactly(0x44, 0x99, 0x22, 0x11);
        assertThat(bar0.read32(0x678)).isEqualTo(0x11229944);
        bar0.read32(0x1000);
        assertThat(config16(0x06) & 0x2000).isNotZero();
        assertViolations(Violation.Kind.UNCLAIMED_ADDRESS, Violation.Kind.NO_BUS_MASTER, Violation.Kind.DMA_UNMAPPED);
    }

    @Test
    void theRomIsReadThroughItsWindow() {
        open("layout=2m");
        int bar = config.read32(0x30);
        byte[] rom = board.readRom();
        assertThat(rom).hasSize(512 << 10).startsWith(0x55, 0xAA);
        assertThat(Arrays.copyOfRange(rom, 0x20, 0x28)).containsExactly('P', 'C', 'I', 'R', 0x86, 0x80, 0x10, 0x33);
        assertThat(config.read32(0x30)).isEqualTo(bar);
        config.write32(0x68, 0xFFE80000);
        assertThat(new String(board.readRom(), 0x70000, 4, StandardCharsets.US_ASCII))
                .isEqualTo("IOPR");
    }

    @Test
    void theSramIsBehindTheBridgeWindow() {
        open("");
        assertThat(List.of(pmmr(0x1780), pmmr(0x1784), pmmr(0x1788))).containsExactly(0xFFE00000, 0, 0xFFF00000);
        pmmr(0x1788, 0xFFFFF004);
        assertThat(List.of(sram(0xFFC), sram(0x1000))).containsExactly(0, -1);
        assertViolations(Violation.Kind.UNCLAIMED_ADDRESS);
    }

    private void aimWindow0(int value, int upper) {
        int limit = config.read32(0x40);
        config.write32(0x40, limit | 1);
        config.write32(0x44, value);
        config.write32(0x48, upper);
        config.write32(0x40, limit);
    }

    private List<Integer> headerLog() {
        return List.of(config.read32(0x11C), config.read32(0x120), config.read32(0x124), config.read32(0x128));
    }
}
