package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.pci.Width;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SramTest extends BoardTest {
    @Test
    void aWordMustBeWrittenWholeBeforeItIsUsed() {
        open("firmware=off");
        assertThat(sram(0)).isEqualTo(-1);
        assertThat(config16(0x06) & 0x800).isNotZero();
        bar2().write(SRAM + 4, Width.BYTE, 0x12);
        assertViolations(Violation.Kind.UNWRITTEN_SRAM, Violation.Kind.UNWRITTEN_SRAM);
        assertThat(sram(4) & 0xFF).as("the merged word reads clean").isEqualTo(0x12);

        sram(0xFFFFC, 0x11223344);
        bar2().write(SRAM + 0xFFFFE, Width.WORD, 0xAABB);
        assertThat(sram(0xFFFFC)).isEqualTo(0xAABB3344);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sram-stuck:4:31:1       | 00000001 80000002 00000004 00000008
            sram-stuck:8:2:0        | 00000001 00000002 00000000 00000008
            sram-data-line:4:1      | 00000011 00000012 00000014 00000018
            sram-data-line:0:0      | 00000000 00000002 00000004 00000008
            sram-addr-line:2:0      | 00000002 00000002 00000008 00000008
            sram-addr-line:3:1      | 00000004 00000008 00000004 00000008
            sram-addr-short:2:3     | 00000004 00000004 00000004 00000008
            sram-coupling:8:2:0:5   | 00000021 00000002 00000004 00000008
            sram-coupling:8:3:0:5   | 00000001 00000002 00000004 00000008
            sram-ecc:0xC            | 00000001 00000002 00000004 ffffffff
            """)
    void aFaultShowsInFourWords(String fault, String expected) {
        open("fault=" + fault);
        IntStream.range(0, 4).forEach(word -> sram(4 * word, 1 << word));
        assertThat(IntStream.range(0, 4).mapToObj(word -> "%08x".formatted(sram(4 * word))))
                .containsExactly(expected.split(" "));
    }

    @Test
    void firmwareFindsItsRingThroughABadAddressLine() {
        open("fault=sram-addr-line:19:0");
        assertThat(sram(0xF0000)).isEqualTo(0x52504F49);
    }
}
