package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class GpioTest extends BoardTest {
    private static final int GPOE = 0x2480;
    private static final int GPID = 0x2484;
    private static final int GPOD = 0x2488;

    @Test
    void anOutputReachesItsPinAndThePinWiredToIt() {
        open("");
        assertThat(pmmr(GPID)).isEqualTo(0xFFFF);
        pmmr(GPOE, 0xFFF7);
        assertThat(pmmr(GPID)).isEqualTo(0xF7F7);
        pmmr(GPOD, 0x8);
        assertThat(pmmr(GPID)).isEqualTo(0xFFFF);
    }

    @Test
    void wiredPinsMayNotDisagree() {
        open("");
        pmmr(GPOE, 0xF7F7);
        assertViolations();
        pmmr(GPOD, 0x800);
        assertViolations(Violation.Kind.CONTENTION);
        assertThat(pmmr(GPID)).isEqualTo(0xF7F7);
    }

    @Test
    void aStuckPinIgnoresItsWire() {
        open("fault=gpio-stuck:11:1,fault=gpio-stuck:0:0");
        pmmr(GPOE, 0xFFF7);
        assertThat(pmmr(GPID)).isEqualTo(0xFFF6);
    }
}
