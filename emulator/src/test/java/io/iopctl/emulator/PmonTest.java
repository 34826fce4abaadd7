package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PmonTest extends BoardTest {
    private static final int CMD = 0x1A070;
    private static final int EVR = 0x1A074;
    private static final int STS = 0x1A078;
    private static final int DATA = 0x1A07C;
    private static final int STAND_IN_CLOCK = 0xC10;

    private int sample() {
        pmmr(CMD, 0x20000);
        return pmmr(DATA);
    }

    @Test
    void aPreloadedCountIsSampledBack() {
        open("");
        pmmr(DATA, 0x1234);
        pmmr(CMD, 0xF0000);
        pmmr(DATA, 0);
        assertThat(sample()).isEqualTo(0x1234);
        pmmr(CMD, 0x40000);
        assertThat(sample()).isZero();
    }

    @Test
    void countsTheClockOnlyWhileItRuns() {
        open("");
        pmmr(EVR, STAND_IN_CLOCK);
        clock.pause(5000);
        pmmr(CMD, 0x10000);
        clock.pause(1000);
        pmmr(CMD, 0x60000);
        assertThat(pmmr(DATA)).isEqualTo(400);
        clock.pause(2000);
        pmmr(CMD, 0);
        clock.pause(5000);
        assertThat(sample()).isEqualTo(800);
    }

    @ParameterizedTest
    @CsvSource({"pcix, 0x681, 3", "pcix, 0x680, 4", "pcix, 0x06820681, 2", "pcie, 0x680, 0", "pcie, 0xE10, 4"})
    void countsInboundDataIncludingTheSampleCommand(String bus, int events, int count) {
        open("bus=" + bus);
        pmmr(EVR, events);
        pmmr(CMD, 0x50000);
        IntStream.range(0, 3).forEach(word -> sram(4 * word));
        assertThat(sample()).isEqualTo(count);
    }

    @Test
    void readingTheStatusTakesALock() {
        open("");
        assertThat(List.of(pmmr(STS), pmmr(STS))).containsExactly(0, 1 << 28);
        pmmr(STS, 0);
        assertThat(pmmr(STS)).isEqualTo(1 << 28);
        pmmr(STS, 1 << 28);
        pmmr(CMD, 0x10000);
        assertThat(pmmr(STS)).isEqualTo(1 << 29);
    }
}
