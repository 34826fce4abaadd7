package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SystemControllerTest extends BoardTest {
    @ParameterizedTest
    @CsvSource({"pcie, 17, 18", "pcix, 18, 17"})
    void aHostThatDisablesItsOwnAtuNeedsAReset(String bus, int own, int other) {
        open("bus=" + bus);
        pmmr(0x1640, 1 << other);
        assertThat(pmmr(0x1640)).isEqualTo(1 << other);
        pmmr(0x1640, 1 << own);
        pmmr(0x1640, 0);
        assertThat(pmmr(0x1640)).isEqualTo(-1);
        assertViolations(Violation.Kind.BAD_SETUP);
        board.reset();
        assertThat(pmmr(0x1640)).isZero();
    }

    @Test
    void theBridgeLogsOneErrorAndFlagsTheRest() {
        open("fault=sram-ecc:0x40");
        sram(0x40);
        assertThat(List.of(pmmr(0x178C), pmmr(0x1790))).containsExactly(1, 0xFFE00040);
        pmmr(0x1788, 0xFFE00000);
        sram(0x10_0000);
        assertViolations(Violation.Kind.UNCLAIMED_ADDRESS);
        assertThat(List.of(pmmr(0x178C), pmmr(0x1790))).containsExactly(3, 0xFFE00040);
        pmmr(0x178C, 3);
        assertThat(pmmr(0x178C)).isZero();
    }

    @Test
    void theClocksAre800And400Megahertz() {
        open("");
        assertThat(pmmr(0x2180)).isEqualTo(0x00020000);
    }
}
