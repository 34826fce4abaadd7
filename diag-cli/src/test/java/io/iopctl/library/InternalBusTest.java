package io.iopctl.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.driver.atu.Atu;
import io.iopctl.driver.atu.WindowsLockedException;
import io.iopctl.driver.irq.Delivery;
import io.iopctl.driver.irq.InterruptListener;
import io.iopctl.driver.sram.Sram;
import io.iopctl.pci.Width;
import org.junit.jupiter.api.Test;

class InternalBusTest extends EmulatedBoardTest {
    @Test
    void aCoveringWindowNeedsNoWrite() {
        assertThat(open("").bus().read32(0xFFD8_2480L)).isEqualTo(0xFFFF);
        assertThat(emulator.accessCounts().configWrites()).isZero();
    }

    @Test
    void windowZeroIsBorrowedLast() {
        open("").atu().program(board.atu().inbound(1).withEnabled(false));

        board.bus().read32(0xFFD8_2480L);

        assertThat(emulator.config().read32(0x44)).isEqualTo(0xFF00_0000);
        assertThat(emulator.config().read32(0x5C)).isEqualTo(0xFF80_0000);
        board.returnWindow();
        assertThat(emulator.config().read32(0x5C)).isEqualTo(0xF000_0000);
    }

    @Test
    void windowZeroIsNeverBorrowedOrMovedWhileMsixIsOn() {
        Atu atu = open("").atu();
        atu.program(atu.inbound(1).withSize(0));
        atu.program(atu.inbound(2).withSize(0));

        try (InterruptListener listener = board.interrupts().listen()) {
            assertThat(listener.delivery()).isEqualTo(Delivery.MSIX);
            assertThatThrownBy(() -> board.bus().read32(0xFFD8_2480L)).hasMessageContaining("MSI-X");
            assertThatThrownBy(() -> atu.program(atu.inbound(0).withByteSwap(true)))
                    .hasMessageContaining("MSI-X");
        }
        assertThat(board.bus().read32(0xFFD8_2480L)).isEqualTo(0xFFFF);
    }

    @Test
    void aSequentialPassAimsTheWindowOncePerPage() {
        open("layout=8k").sram().read(0, 4, Sram.Route.PIO);
        emulator.resetAccessCounts();

        board.sram().read(0x2000, 4 * 0x2000, Sram.Route.PIO);

        assertThat(emulator.accessCounts().barReads()).isEqualTo(0x2000);
        assertThat(emulator.accessCounts().configWrites()).as("off, target, on").isEqualTo(4 * 3);
    }

    @Test
    void theMessagingUnitIsFoundWhereFirmwareMovedIt() {
        open("layout=2m").bus().write32(0xFFD8_4084L, 0xFF10_0000);

        board.mu().host().ring(1);

        assertThat(board.mu().hostViewAddress()).isEqualTo(0xFF10_0000L);
        assertThat(board.mu().host().doorbells()).isEqualTo(1);
    }

    @Test
    void lockedWindowsAreReportedAndLeftAsTheyWere() {
        open("layout=8k,windows=locked");

        assertThatThrownBy(() -> board.sram().region().read32(0)).isInstanceOf(WindowsLockedException.class);
        assertThat(board.mu().host().status()).isZero();
    }

    @Test
    void aBulkReadAsksOnceWhetherAllOnesIsTrue() {
        long[] erased = new long[1024];
        open("").bus().read32(0xF000_0000L);
        emulator.resetAccessCounts();

        board.bus().readAll(0xF070_0000L, Width.DWORD, erased);

        assertThat(erased).containsOnly(0xFFFF_FFFFL);
        assertThat(emulator.accessCounts().configReads()).isBetween(1L, 10L);
    }

    @Test
    void aBulkReadStillReportsAnAbortOnAnEarlierPage() {
        open("layout=8k,fault=sram-ecc:0x1FFC");

        assertThatThrownBy(() -> board.bus().readAll(0xFFE0_1FF0L, Width.DWORD, new long[8]))
                .hasMessageContaining("bar0:0x1FFC");
    }
}
