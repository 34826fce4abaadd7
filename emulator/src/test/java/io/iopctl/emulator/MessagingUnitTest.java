package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.pci.Width;
import java.util.List;
import org.junit.jupiter.api.Test;

class MessagingUnitTest extends BoardTest {
    @Test
    void mailboxesRaiseStatusOnTheOtherSide() {
        open("firmware=off");
        bar0.write32(0x14, 0xCAFE);
        assertThat(pmmr(0x4014)).isEqualTo(0xCAFE);
        assertThat(pmmr(0x4024)).isEqualTo(0x2);
        pmmr(0x4024, 0x2);
        assertThat(pmmr(0x4024)).isZero();

        pmmr(0x4018, 0xBEEF);
        assertThat(bar0.read32(0x18)).isEqualTo(0xBEEF);
        assertThat(bar0.read32(0x30)).isEqualTo(0x1);
        bar0.write32(0x30, 0x1);
        assertThat(bar0.read32(0x30)).isZero();
    }

    @Test
    void theAddressDecidesWhoSetsAndWhoClearsADoorbell() {
        open("firmware=off");
        bar0.write32(0x20, 0x80000005);
        bar0.write32(0x20, 0);
        assertThat(pmmr(0x4024)).isEqualTo(0xC);
        pmmr(0x4020, 0x80000001);
        assertThat(bar0.read32(0x20)).isEqualTo(0x4);
        assertThat(pmmr(0x4024)).isEqualTo(0x4);

        pmmr(0x402C, 0x90000100);
        bar0.write32(0x30, -1);
        assertThat(bar0.read32(0x30)).isEqualTo(0x94);
        bar0.write32(0x2C, 0x10000100);
        assertThat(bar0.read32(0x30)).isEqualTo(0x80);
    }

    @Test
    void theHostViewFollowsMubarAndHidesIt() {
        open("firmware=off");
        assertThat(pmmr(0x4084)).isEqualTo(0xFF000000);
        assertThat(bar0.read32(0x84)).isZero();
        pmmr(0x4018, 7);
        pmmr(0x4084, 0xFFC02000);
        assertThat(bar2().read32(0x2018)).isEqualTo(7);
        assertThat(bar0.read32(0x18)).isEqualTo(-1);
        assertViolations(Violation.Kind.UNCLAIMED_ADDRESS);
    }

    @Test
    void aBurstIsAnErrorExceptInTheMsixTable() {
        open("");
        assertThat(bar0.read(0x1008, Width.QWORD)).isEqualTo(0x1_0000_0000L);
        assertThat(bar0.read(0x10, Width.QWORD)).isEqualTo(-1L);
        assertViolations(Violation.Kind.BAD_WIDTH);
    }

    @Test
    void bothResetBitsResetTheUnitsButNotConfigurationOrTheTable() {
        open("firmware=off");
        bar0.write32(0x1018, 0x77);
        bar0.write32(0x20, 1);
        pmmr(0x2480, 0);
        busMaster();
        bar0.write32(0x38, 0x1);
        assertThat(pmmr(0x4024)).isEqualTo(0x60000004);

        bar0.write32(0x38, 0x3);
        assertThat(bar0.read32(0x38)).isZero();
        assertThat(bar0.read32(0x20)).isZero();
        assertThat(pmmr(0x2480)).isEqualTo(0xFFFF);
        assertThat(bar0.read32(0x1018)).isEqualTo(0x77);
        assertThat(config16(0x04)).isEqualTo(0x6);
    }

    @Test
    void aQueueUsesEverySlotAndWraps() {
        open("");
        pmmr(0x4028, -1);
        assertThat(List.of(pmmr(0x4060), pmmr(0x4068), pmmr(0x4078), pmmr(0x4070)))
                .containsExactly(0xFFE00000, 0xFFE04000, 0xFFE08000, 0xFFE0C000);
        for (int i = 0; i < 4096; i++) {
            assertThat(pmmr(0x4024) & 0x20).isZero();
            bar0.write32(0x44, i);
        }
        assertThat(pmmr(0x4024)).isEqualTo(0x20);
        assertThat(pmmr(0x4070)).isEqualTo(0xFFE0C000);
        assertThat(sram(0xFFFC)).isEqualTo(4095);

        bar0.write32(0x44, 0xABC);
        assertViolations(Violation.Kind.QUEUE_FULL);
        assertThat(sram(0xC000)).isZero();
        pmmr(0x4074, 0xC004);
        assertThat(sram(0xC000)).as("the stalled write is retried").isEqualTo(0xABC);
    }

    @Test
    void theHostCanPlayTheCoreOnTheQueues() {
        open("");
        pmmr(0x4028, -1);
        bar0.write32(0x40, 0x1234);
        assertThat(pmmr(0x4024)).isEqualTo(0x10);
        assertThat(sram(0x4000)).isEqualTo(0x1234);

        sram(0x8000, 0x5678);
        pmmr(0x4078, 0x8004);
        assertThat(bar0.read32(0x30)).isEqualTo(0x8);
        assertThat(bar0.read32(0x44)).isEqualTo(0x5678);
        assertThat(bar0.read32(0x30)).isZero();
        assertThat(bar0.read32(0x44)).isEqualTo(-1);
        assertThat(pmmr(0x407C)).isEqualTo(0xFFE08004);
    }

    @Test
    void disabledQueuesDropWritesAndReadEmpty() {
        open("firmware=off");
        bar0.write32(0x40, 1);
        assertThat(bar0.read32(0x40)).isEqualTo(-1);
        assertThat(pmmr(0x4068)).isZero();
        assertThat(pmmr(0x4050)).isEqualTo(0x2);
    }

    @Test
    void withoutQueuesTheirRegistersDoNotExist() {
        open("queues=off");
        pmmr(0x4050, 0x3);
        assertThat(pmmr(0x4050) & 1).isZero();
        bar0.read32(0x40);
        pmmr(0x4054);
        assertViolations(Violation.Kind.UNCLAIMED_ADDRESS, Violation.Kind.UNCLAIMED_ADDRESS);
    }

    @Test
    void aStuckDoorbellBitShowsInBothDirections() {
        open("firmware=off,fault=doorbell-stuck:3:0,fault=doorbell-stuck:9:1");
        bar0.write32(0x20, 0xF);
        pmmr(0x402C, 0xF);
        assertThat(List.of(bar0.read32(0x20), bar0.read32(0x2C))).containsOnly(0x207);
        bar0.write32(0x2C, -1);
        assertThat(bar0.read32(0x2C)).isEqualTo(0x200);
        assertThat(bar0.read32(0x30)).isEqualTo(0x4);
    }
}
