package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.error.BadInputException;
import io.iopctl.pci.Bar;
import io.iopctl.pci.DmaBuffer;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Fact;
import io.iopctl.regmap.Overlay;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmulatorTest extends BoardTest {
    @Test
    void theStandInPassesTheChecksOfAUsersOverlayAndGivesTheSameMap() {
        RegisterMap checked = RegisterMap.chip().with(Overlay.parse("stand-in.regs", Emulator.standInText()));
        RegisterMap onDemand = RegisterMap.chip().with(Emulator.standIn());

        assertThat(onDemand.units().stream().map(Unit::facts))
                .containsExactlyElementsOf(
                        checked.units().stream().map(Unit::facts).toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            layuot=8k                    | did you mean layout?
            bus=agp                      | one of pcie, pcix, not 'agp'
            queues                       | one of on, off
            bus=pcie,bus=pcix            | given twice
            dir=                         | needs a folder
            fault=rust                   | the faults are sram-stuck, sram-data-line
            fault=sram-stuck:0:1         | sram-stuck:ADDR:BIT:0
            fault=sram-ecc:2             | multiple of 4
            fault=sram-ecc:1M            | the SRAM offset
            fault=sram-addr-line:1:0     | the address bit
            fault=sram-addr-short:4:0x4  | two different bits
            fault=doorbell-stuck:0:2     | not one of 0, 1
            fault=vector-dead:8          | vector-dead:N
            fault=link-width:3           | 1, 2, 4 or 8
            fault=aer:smoke              | bad-tlp
            fault=aer:bad-tlp,bus=pcix   | needs a board with bus=pcie
            fault=sdma-hang:up           | l2h, h2l
            """)
    void badOptionsNameTheCause(String text, String message) {
        assertThatThrownBy(() -> EmulatorOptions.parse(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void optionsMayBeUntidy() {
        open(" Layout = 8K ,, FAULT=Link-Width:0x4,");
        assertThat(board.bars()).containsExactly(new Bar(0, Bar.Kind.MEMORY32, false, 0x80000000L, 0x2000));
        assertThat(config16(0xE2)).isEqualTo(0x41);
    }

    @Test
    void theManualListsEveryFault() throws IOException {
        String manual = Files.readString(Path.of(System.getProperty("iopctl.root"), "docs", "emulator.md"));
        assertThat(FaultCatalog.all())
                .isNotEmpty()
                .allSatisfy(fault -> assertThat(manual).contains(fault.syntax().replace("|", "\\|")));
    }

    @Test
    void theStandInSaysSoAndFillsEverySdmaGap() {
        assertThat(Emulator.standIn().isStandIn()).isTrue();
        assertThat(MAP.unit("sdma").facts()).allMatch(Fact::isKnown);
    }

    @ParameterizedTest
    @CsvSource({"bad-tlp, 0x110, 0x40, 0x1", "POISONED_TLP, 0x104, 0x1000, 0x2", "malformed-tlp, 0x104, 0x40000, 0x4"})
    void anInjectedLinkErrorComesBackWithTraffic(String name, int status, int bit, int summary) {
        open("fault=aer:" + name);
        for (int round = 0; round < 2; round++) {
            assertThat(config.read32(status)).isEqualTo(bit);
            assertThat(config16(0xDA)).isEqualTo(summary);
            config.write32(status, bit);
            config.write(0xDA, Width.WORD, summary);
            assertThat(config.read32(status) | config16(0xDA)).isZero();
            bar0.read32(0x30);
        }
    }

    @Test
    void aRemovedBoardStaysAllOnes() {
        open("fault=remove-after:2");
        InterruptVectors vectors = board.enableInterrupts(InterruptMode.MSIX, 8);
        assertThat(List.of(config.read32(0), bar0.read32(0x30))).containsExactly(0x33108086, 0);
        bar0.write32(0x20, 1);
        board.reset();
        assertThat(List.of(config.read32(0), bar0.read32(0x30), sram(0))).containsOnly(-1);
        assertThat(vectors.await(Duration.ofMillis(1))).isZero();
    }

    @Test
    void countsTheDriversAccessesAndNotTheKernels() {
        open("");
        board.enableInterrupts(InterruptMode.MSIX, 8);
        busMaster();
        sram(0, sram(0) + pmmr(0x2480));
        assertThat(board.accessCounts()).isEqualTo(new AccessCounts(1, 1, 2, 1));
        board.resetAccessCounts();
        assertThat(board.accessCounts().total()).isZero();
    }

    @Test
    void keepsOnlyTheFirstViolations() {
        try (Emulator noisy = Emulator.open("")) {
            IntStream.range(0, 1100).forEach(word -> noisy.bar(2).read32(4 * word));
            assertThat(noisy.violations()).hasSize(1000);
            assertThat(noisy.violations().get(0))
                    .hasToString("unclaimed-address: 32-bit read at PCI address 0x81000000: "
                            + "no unit claims internal address 0xFFC00000");
        }
    }

    @Test
    void dmaBuffersRespectTheAddressWidthAndNeverTouch() {
        open("");
        DmaBuffer first = board.allocateDma(1, 64);
        assertThat(first.deviceAddress()).isGreaterThan(1L << 32);
        assertThat(board.allocateDma(1, 64).deviceAddress()).isGreaterThanOrEqualTo(first.deviceAddress() + 0x2000);
        for (int round = 0; round < 20; round++) {
            try (DmaBuffer low = board.allocateDma(1 << 20, 24)) {
                assertThat(low.deviceAddress()).isBetween(1L, (1L << 24) - (1 << 20));
            }
        }
        assertThatThrownBy(() -> board.allocateDma(1 << 24, 24)).hasMessageContaining("no room for 16 MiB");
    }
}
