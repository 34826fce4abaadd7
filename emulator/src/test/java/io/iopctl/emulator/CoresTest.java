package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.regmap.Overlay;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoresTest extends BoardTest {
    @ParameterizedTest
    @CsvSource({"pcie, 8", "pcix, 30"})
    void firmwareIsSilentWhileTheApplicationCoreIsHeld(String bus, int lowestBit) {
        open("bus=" + bus);
        int running = config.read32(0x74);
        config.write32(0x74, running | (1 << lowestBit));
        bar0.write32(0x10, 5);
        assertThat(bar0.read32(0x18)).as("core 0 runs nothing").isEqualTo(5);

        config.write32(0x74, running | (2 << lowestBit));
        assertThat(config.read32(0x74) & 3).isEqualTo(2);
        sram(0xF0000, 0);
        bar0.write32(0x10, 6);
        assertThat(bar0.read32(0x18)).isEqualTo(5);

        config.write32(0x74, running);
        assertThat(bar0.read32(0x18)).isEqualTo(6);
        assertThat(sram(0xF0000)).as("the ring is set up again").isEqualTo(0x52504F49);
    }

    @Test
    void anOverlayCanTurnThePolarityRound() {
        open("", MAP.with(Overlay.parse("mine", "format 1\nunit atue\nconstant CORE_HOLD_LEVEL value=0\n")));
        assertThat(config.read32(0x74) & 0x303).isEqualTo(0x300);
        config.write32(0x74, 0x100);
        assertThat(config.read32(0x74) & 3).isEqualTo(2);
    }
}
