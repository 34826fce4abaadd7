package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.pci.Width;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FirmwareTest extends BoardTest {
    private static final int RING = 0xF0000;

    @ParameterizedTest
    @CsvSource({"on, 0x01CF0000", "off, 0x014F0000"})
    void shakesHands(String queues, int offer) {
        open("queues=" + queues);
        bar0.write32(0x10, 0x494F503F);
        assertThat(List.of(bar0.read32(0x18), bar0.read32(0x1C), bar0.read32(0x30), bar0.read32(0x24)))
                .containsExactly(0x494F5021, offer, 0x3, 0);
        assertThat(List.of(sram(RING), sram(RING + 4), sram(RING + 8))).containsExactly(0x52504F49, 1, 256);
    }

    @Test
    void echoesMailboxesDoorbellsAndQueues() {
        open("");
        bar0.write32(0x14, 0x494F503F);
        bar0.write32(0x20, 0xF0000081);
        bar0.write32(0x40, 11);
        bar0.write32(0x44, 22);
        assertThat(List.of(bar0.read32(0x1C), bar0.read32(0x2C), bar0.read32(0x20), bar0.read32(0x24)))
                .containsExactly(0x494F503F, 0x81, 0, 0);
        assertThat(List.of(bar0.read32(0x44), bar0.read32(0x40))).containsExactly(11, 22);
    }

    @Test
    void aMaskedCauseWaitsUntilItIsUnmasked() {
        open("");
        pmmr(0x4028, 0x14);
        bar0.write32(0x20, 0x80000001);
        bar0.write32(0x44, 22);
        assertThat(List.of(bar0.read32(0x20), bar0.read32(0x40))).containsExactly(1, -1);
        pmmr(0x4028, 0);
        assertThat(List.of(bar0.read32(0x2C), bar0.read32(0x40))).containsExactly(1, 22);
    }

    @Test
    void bothHardwareQueuesFillBeforeOneStalls() {
        open("");
        for (int i = 0; i < 8192; i++) {
            bar0.write32(0x40, i);
        }
        assertThat(IntStream.range(0, 8192).map(i -> bar0.read32(0x44)).toArray())
                .isEqualTo(IntStream.range(0, 8192).toArray());
        assertThat(bar0.read32(0x44)).isEqualTo(-1);
    }

    @Test
    void theRingWrapsAndHoldsAnEntryWhileItsDestinationIsFull() {
        open("");
        sram(RING + 0x1C, -1);
        sram(RING + 0x40 + 4 * (256 + 255), 0xA);
        sram(RING + 0x40 + 4 * 256, 0xB);
        sram(RING + 0x18, 1);
        sram(RING + 0x24, -255);
        bar0.write32(0x20, 1 << 30);
        assertThat(List.of(sram(RING + 0x1C), sram(RING + 0x20), bar0.read32(0x2C)))
                .containsExactly(0, 1, 1 << 27);
        sram(RING + 0x24, 0);
        bar0.write32(0x20, 1 << 30);
        assertThat(List.of(sram(RING + 0x840), sram(RING + 0x844))).containsExactly(0xA, 0xB);
    }

    @Test
    void survivesGarbageAndBootsAgain() {
        open("fault=sram-ecc:0xF0010");
        Random random = new Random(4138);
        for (int round = 0; round < 200; round++) {
            sram(RING + 4 * random.nextInt(16), random.nextBoolean() ? random.nextInt() : random.nextInt(300));
            pmmr(0x4060 + 4 * random.nextInt(8), random.nextInt());
            bar0.write32(0x20, 1 << 30);
        }
        bar0.write32(0x38, 0x3);
        bar0.write32(0x40, 7);
        assertThat(List.of(sram(RING), bar0.read32(0x44))).containsExactly(0x52504F49, 7);
    }

    @Test
    void withRealTimingAnAnswerTakesTime() {
        open("timing=real");
        bar0.write32(0x20, 1);
        assertThat(bar0.read32(0x2C)).isZero();
        clock.pause(1_000_000);
        assertThat(bar0.read32(0x2C)).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"bus=pcie", "bus=pcix"})
    void vitalProductDataIsWellFormed(String bus) {
        open(bus);
        ByteBuffer vpd = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);
        while (vpd.hasRemaining()) {
            vpd.putInt(readVpd(vpd.position()));
        }
        assertThat(vpd.flip().get()).isEqualTo((byte) 0x82);
        vpd.position(3 + vpd.getShort());
        List<String> keywords = new ArrayList<>();
        for (int tag : new int[] {0x90, 0x91}) {
            assertThat(vpd.get()).isEqualTo((byte) tag);
            for (int end = vpd.getShort() + vpd.position(); vpd.position() < end; ) {
                String keyword = "" + (char) vpd.get() + (char) vpd.get();
                int length = Byte.toUnsignedInt(vpd.get());
                if (keyword.equals("RV")) {
                    assertThat(IntStream.rangeClosed(0, vpd.position())
                                            .map(vpd::get)
                                            .sum()
                                    & 0xFF)
                            .isZero();
                }
                keywords.add(keyword);
                vpd.position(vpd.position() + length);
            }
        }
        assertThat(vpd.get()).isEqualTo((byte) 0x78);
        assertThat(keywords).containsExactly("PN", "EC", "SN", "RV", "YA", "RW");
    }

    @Test
    void vpdTakesAStoreInEitherSectionAsOnAFactoryBoardAndKeepsIt() {
        open("");
        for (int address : new int[] {0x20, 0x88}) {
            config.write32(0x94, 0x31313131);
            config.write(0x92, Width.WORD, 0x8000 | address);
            assertThat(config16(0x92)).isEqualTo(address);
        }
        board.reset();
        assertThat(List.of(readVpd(0x20), readVpd(0x88))).containsExactly(0x31313131, 0x31313131);
    }

    @Test
    void aSecondVpdRequestSpoilsTheFirst() {
        open("timing=real");
        config.write(0x92, Width.WORD, 0);
        config.write(0x92, Width.WORD, 4);
        assertViolations(Violation.Kind.BUSY);
    }

    @ParameterizedTest
    @CsvSource({"'', 0x80", "fault=sram-stuck:0x100:3:0, 0x81", "fault=sram-ecc:8, 0x81", "firmware=off, 0xC0"})
    void theBuiltInSelfTestChecksTheSram(String options, int result) {
        open(options);
        config.write(0x0F, Width.BYTE, 0x40);
        assertThat(config.read(0x0F, Width.BYTE)).isEqualTo(result);
    }

    @Test
    void withoutFirmwareNothingAnswers() {
        open("firmware=off");
        bar0.write32(0x10, 0x494F503F);
        config.write(0x92, Width.WORD, 0);
        assertThat(bar0.read32(0x30)).isZero();
        assertThat(config16(0x92)).isZero();
        assertThat(config.read32(0x78)).isEqualTo(1 << 17);
    }

    private int readVpd(int address) {
        config.write(0x92, Width.WORD, address);
        assertThat(config16(0x92)).isEqualTo(0x8000 | address);
        return config.read32(0x94);
    }
}
