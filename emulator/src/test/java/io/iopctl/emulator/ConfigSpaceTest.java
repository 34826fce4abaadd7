package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Overlay;
import java.util.List;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigSpaceTest extends BoardTest {
    @ParameterizedTest
    @CsvSource({"pcie, 0x33108086, 4096, 0xC000", "pcix, 0x33188086, 256, 0x4000"})
    void identityAndStrapsFollowTheBus(String bus, int ids, int size, int straps) {
        open("bus=" + bus);
        assertThat(config.read32(0x00)).isEqualTo(ids);
        assertThat(config.read32(0x2C)).isEqualTo(0x41381234);
        assertThat(config.size()).isEqualTo(size);
        assertThat(config16(0x04)).isEqualTo(0x2);
        assertThat(pmmr(0x2188)).isEqualTo(straps);
        assertThat(pmmr(0x48000)).isEqualTo(ids);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            layout=bringup         | 98:01 b0:11 a0:05 d0:10 90:03       | 8
            msix-id=0x0d           | 98:01 b0:0d a0:05 d0:10 90:03       | 0
            layout=8k              | 98:01 a0:05 d0:10                   | 0
            layout=2m              | 98:01 a0:05 d0:10 90:03             | 0
            layout=2m,msix-id=0x0D | 98:01 b0:0d a0:05 d0:10 90:03       | 0
            bus=pcix               | 98:01 b0:11 a0:05 d0:07 e8:06 90:03 | 8
            bus=pcix,layout=8k     | 98:01 a0:05 d0:07 e8:06             | 0
            """)
    void capabilitiesAreLinked(String options, String chain, int msixVectors) {
        open(options);
        StringJoiner found = new StringJoiner(" ");
        for (long at = config.read(0x34, Width.BYTE); at != 0; at = config.read(at + 1, Width.BYTE)) {
            found.add("%02x:%02x".formatted(at, config.read(at, Width.BYTE)));
        }
        assertThat(found).hasToString(chain);
        assertThat(board.interruptCount(InterruptMode.MSIX)).isEqualTo(msixVectors);
    }

    @Test
    void shippingCardsListOnlyErrorReportingAsExtended() {
        open("layout=8k");
        assertThat(config.read32(0x100)).isEqualTo(0x00010001);
        open("");
        assertThat(List.of(config.read32(0x100), config.read32(0x1E0), config.read32(0x1F0)))
                .containsExactly(0x1E010001, 0x1F010003, 0x00010004);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            layout=bringup | ffffe004 ffffffff ffc00004 ffffffff ff80000c ffffffff ffff0001
            layout=8k      | ffffe000 00000000 00000000 00000000 00000000 00000000 ffff0001
            layout=2m      | ffe00004 ffffffff 00000000 00000000 00000000 00000000 fff80001
            """)
    void limitsSizeTheBars(String options, String probed) {
        open(options);
        StringJoiner found = new StringJoiner(" ");
        for (int offset : new int[] {0x10, 0x14, 0x18, 0x1C, 0x20, 0x24, 0x30}) {
            config.write32(offset, -1);
            found.add("%08x".formatted(config.read32(offset)));
        }
        assertThat(found).hasToString(probed);
    }

    @Test
    void theManualsSizingExample() {
        open("");
        pmmr(0x48040, 0xFFF00000);
        pmmr(0x48010, 0x8);
        config.write32(0x10, -1);
        assertThat(config.read32(0x10)).isEqualTo(0xFFF00008);
        assertThat(board.bars().get(0).size()).isEqualTo(0x2000);
    }

    @Test
    void onlyTheCoreMayChangeTheVendor() {
        open("");
        config.write(0x00, Width.WORD, 0x17D3);
        assertThat(config16(0x00)).isEqualTo(0x8086);
        pmmr(0x48000, 0x168017D3);
        assertThat(config.read32(0x00)).isEqualTo(0x168017D3);
    }

    @Test
    void theCommandWordLeavesStatusAloneButADwordClearsIt() {
        open("");
        bar2().read32(0);
        assertViolations(Violation.Kind.UNCLAIMED_ADDRESS);
        command(0x6);
        assertThat(config.read32(0x04)).isEqualTo(0x08100006);
        config.write32(0x04, 0x08100006);
        assertThat(config.read32(0x04)).isEqualTo(0x00100006);
    }

    @Test
    void d2IsNotSupported() {
        open("");
        config.write(0x9C, Width.WORD, 1);
        config.write(0x9C, Width.WORD, 2);
        assertThat(config16(0x9C)).isEqualTo(1);
    }

    @Test
    void wakingFromD3ResetsTheBoardButWakingFromD1DoesNot() {
        open("");
        busMaster();
        sram(0, 7);
        config.write(0x9C, Width.WORD, 1);
        config.write(0x9C, Width.WORD, 0);
        assertThat(sram(0)).isEqualTo(7);
        config.write(0x9C, Width.WORD, 3);
        config.write(0x9C, Width.WORD, 0);
        assertThat(sram(0)).isZero();
        assertThat(config16(0x04)).isEqualTo(0x6);
    }

    @Test
    void powerBudgetDataShowsTheSelectedEntry() {
        open("");
        pmmr(0x4825C, 0x19);
        config.write32(0x1F4, 23);
        assertThat(config.read32(0x1F8)).isEqualTo(0x19);
        config.write32(0x1F4, 24);
        assertThat(config.read32(0x1F8)).isZero();
    }

    @Test
    void aResetKeepsStickyBitsAndWhatTheKernelRestores() {
        open("");
        bar2().read32(0);
        assertViolations(Violation.Kind.UNCLAIMED_ADDRESS);
        busMaster();
        config.write(0xD8, Width.WORD, 0x2020);
        config.write32(0x5C, 0xFFE00000);
        sram(0, 1);
        board.reset();
        assertThat(config.read32(0x04)).isEqualTo(0x00100006);
        assertThat(config16(0xD8)).isEqualTo(0x2020);
        assertThat(config.read32(0x5C)).isEqualTo(0xF0000000);
        assertThat(config.read32(0x104)).isEqualTo(0x8000);
        assertThat(sram(0)).isZero();
    }

    @Test
    void anOverlaysOwnRegistersAreLive() {
        open("firmware=off", MAP.with(Overlay.parse("board.regs", """
                unit cpld space=bus
                register VERSION offset=0xF0000010 reset=0x1207
                  field MAJOR bits=15:8 core=ro
                  field SCRATCH bits=7:0 core=rw
                unit vendor space=config
                register KEY offset=0xC0 reset=0x42
                """)));
        board.bar(4).write32(0x10, -1);
        assertThat(board.bar(4).read32(0x10)).isEqualTo(0x12FF);
        assertThat(config.read32(0xC0)).isEqualTo(0x42);
    }
}
