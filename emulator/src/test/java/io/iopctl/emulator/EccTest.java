package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.pci.Width;
import io.iopctl.regmap.Overlay;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The offsets, and the positions of the enables and the mask, are the stand-in's. */
class EccTest extends BoardTest {
    private static final int SECR = 0x30008;
    private static final int SELOGR = 0x3000C;
    private static final int SEAR = 0x30010;
    private static final int SECTST = 0x30014;
    private static final int SMCISR = 0x30024;

    private void spoil(int offset, int mask) {
        pmmr(SECTST, mask << 8);
        sram(offset, 0x1000);
        pmmr(SECTST, 0);
    }

    @ParameterizedTest
    @CsvSource({
        "0x1103, 0x49, 0x1001, 0x049",
        "0x1103, 0x5B, 0x1100, 0x05B",
        "0x1103, 0x01, 0x1000, 0x001",
        "0x1103, 0x03, -1, 0x103",
        "0x1003, 0x49, 0x1000, 0x049",
        "0x1100, 0x03, -1, 0",
        "0x0103, 0x03, 0x1000, 0"
    })
    void theMaskIsTheSyndrome(int control, int mask, int data, int log) {
        open("");
        pmmr(SECR, control);
        spoil(0x40, mask);
        assertThat(sram(0x40)).isEqualTo(data);
        assertThat(List.of(pmmr(SELOGR), pmmr(SMCISR))).containsExactly(log, log == 0 ? 0 : 1);
    }

    @Test
    void oneErrorIsHeldAndRewritingTheWordCuresIt() {
        open("");
        spoil(0x40, 0x01);
        spoil(0x80, 0x02);
        sram(0x40, sram(0x40));
        sram(0x80);
        assertThat(pmmr(SEAR)).isEqualTo(0xFFE00040);
        pmmr(SMCISR, 1);
        sram(0x40);
        sram(0x80);
        assertThat(pmmr(SEAR)).isEqualTo(0xFFE00080);
    }

    @Test
    void aNarrowWriteCorrectsBeforeItMerges() {
        open("");
        spoil(0x40, 0x49);
        bar2().write(SRAM + 0x43, Width.BYTE, 0xAA);
        pmmr(SMCISR, 1);
        assertThat(List.of(sram(0x40), pmmr(SMCISR))).containsExactly(0xAA001001, 0);
    }

    @Test
    void aResetEndsInjection() {
        open("");
        pmmr(SECTST, 0x300);
        board.reset();
        sram(0, 5);
        assertThat(List.of(sram(0), pmmr(SECTST))).containsExactly(5, 0);
    }

    @Test
    void theInventedColumnsAgreeWithWhatIsKnown() {
        List<Long> columns = IntStream.range(0, 32)
                .mapToObj(bit -> MAP.unit("smcu").constant("SYNDROME_" + bit).value())
                .toList();
        assertThat(columns)
                .doesNotHaveDuplicates()
                .allMatch(code -> Set.of(3, 5).contains(Long.bitCount(code)));
        assertThat(IntStream.range(0, 32)
                        .map(bit -> (int) (columns.get(bit) & 1) << bit)
                        .sum())
                .isEqualTo(0x1552FF25);
    }

    @Test
    void registersOnTheNorthBusNeedTheBridgeWindow() {
        open("", MAP.with(Overlay.parse("mine", "unit smcu\nconstant BEHIND_BRIDGE value=1\n")));
        pmmr(SECR);
        assertViolations(Violation.Kind.UNCLAIMED_ADDRESS);
        pmmr(0x1788, 0xFFFFF000);
        pmmr(0x1780, 0xFFDB0000);
        assertThat(pmmr(SECR)).isEqualTo(0x1103);
    }
}
