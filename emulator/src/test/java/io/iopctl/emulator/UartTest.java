package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UartTest extends BoardTest {
    private static final int DATA = 0x00;
    private static final int IER = 0x04;
    private static final int IIR = 0x08;
    private static final int LCR = 0x0C;
    private static final int MCR = 0x10;
    private static final int LSR = 0x14;
    private static final int FOR = 0x24;

    private int base;

    /** 115200 8N1. */
    private void setUp(int unit, String options) {
        open(options);
        base = 0x2300 + 0x40 * unit;
        pmmr(base + LCR, 0x83);
        pmmr(base + DATA, 0x12);
        pmmr(base + IER, 0);
        pmmr(base + LCR, 0x03);
        pmmr(base + IIR, 0x07);
        pmmr(base + IER, 0x40);
    }

    @ParameterizedTest
    @CsvSource({"0, 0x00, '', 0x60", "0, 0x10, '', 0x61", "1, 0x00, '', 0x61", "1, 0x10, fault=uart-dead:1, 0x60"})
    void aCharacterComesBackFromLoopBackOrThePeer(int unit, int modem, String options, int status) {
        setUp(unit, options);
        pmmr(base + MCR, modem);
        pmmr(base + DATA, 0x5A);
        assertThat(pmmr(base + LSR)).isEqualTo(status);
        assertThat(pmmr(base + DATA)).isEqualTo(status == 0x61 ? 0x5A : 0);
        assertThat(pmmr(base + LSR)).isEqualTo(0x60);
    }

    @Test
    void theDivisorHidesBehindOtherRegisters() {
        setUp(1, "");
        assertThat(List.of(pmmr(base + IER), pmmr(base + IIR))).containsExactly(0x40, 0xC1);
        pmmr(base + LCR, 0x83);
        assertThat(List.of(pmmr(base + DATA), pmmr(base + IER))).containsExactly(0x12, 0);
    }

    @Test
    void aFullFifoOverrunsAndAReadOfTheStatusClearsIt() {
        setUp(1, "");
        pmmr(base + IER, 0x45);
        IntStream.rangeClosed(1, 65).forEach(n -> pmmr(base + DATA, n));
        assertThat(List.of(pmmr(base + FOR), pmmr(base + IIR), pmmr(base + LSR)))
                .containsExactly(64, 0xC6, 0x63);
        assertThat(List.of(pmmr(base + LSR), pmmr(base + IIR), pmmr(base + DATA)))
                .containsExactly(0x61, 0xC4, 1);
    }

    @Test
    void charactersTakeTenBitTimesEach() {
        setUp(1, "timing=real");
        IntStream.range(0, 66).forEach(n -> pmmr(base + DATA, n));
        assertViolations(Violation.Kind.BUSY);
        assertThat(pmmr(base + LSR)).isZero();
        clock.pause(40 * 86_400);
        assertThat(List.of(pmmr(base + FOR), pmmr(base + LSR))).containsExactly(40, 0x21);
    }

    @Test
    void writingZeroToIerTurnsThePortOff() {
        setUp(1, "");
        pmmr(base + IER, 0);
        pmmr(base + DATA, 1);
        assertViolations(Violation.Kind.BAD_SETUP);
        assertThat(pmmr(base + FOR)).isZero();
    }
}
