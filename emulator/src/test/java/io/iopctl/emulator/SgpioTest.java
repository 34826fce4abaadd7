package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The offsets and codes are the stand-in's. */
class SgpioTest extends BoardTest {
    private static final int SGICR = 0x31100;
    private static final int SGPBR = 0x31104;
    private static final int SGSDLR = 0x31108;
    private static final int SGSIDLR = 0x31110;
    private static final int DRIVE1 = 0x31144;

    @Test
    void inputsMirrorTheOutputsInTheOrderOfTheStream() {
        open("");
        pmmr(DRIVE1, 0x540);
        assertThat(pmmr(SGSIDLR)).isEqualTo(0x0050);
        pmmr(SGSDLR, 0x0321);
        assertThat(pmmr(SGSIDLR)).isEqualTo(0x0500);
        pmmr(SGICR, 0);
        assertThat(pmmr(SGSIDLR)).isZero();
    }

    @ParameterizedTest
    @CsvSource({"0x121, 249, 0", "0x121, 250, 0x20", "0x121, 375, 0", "0x191, 3999, 0", "0x191, 4000, 0x20"})
    void blinkAndJogFollowTheClock(int sources, long millis, int inputs) {
        open("");
        pmmr(SGPBR, 0x01);
        pmmr(DRIVE1, sources);
        clock.pause(millis * 1_000_000);
        assertThat(pmmr(SGSIDLR)).isEqualTo(inputs);
    }
}
