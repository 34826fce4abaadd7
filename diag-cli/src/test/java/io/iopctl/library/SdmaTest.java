package io.iopctl.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.driver.Board;
import io.iopctl.driver.sdma.SdmaException;
import io.iopctl.driver.sdma.Transfer;
import io.iopctl.driver.sram.Sram;
import io.iopctl.emulator.Emulator;
import io.iopctl.error.CancelledException;
import io.iopctl.regmap.UnknownFactsException;
import org.junit.jupiter.api.Test;

class SdmaTest extends EmulatedBoardTest {
    @Test
    void aTransferReadsOnlyItsChannelsCounterAndStatus() {
        open("").sdma().write(0x20000, noise(64));
        emulator.resetAccessCounts();

        board.sdma().write(0x20000, noise(128));

        assertThat(emulator.accessCounts())
                .extracting("barReads", "configReads", "configWrites")
                .containsExactly(4L, 0L, 0L);
    }

    @Test
    void busMasteringComesBackAfterSomeoneTookItAndGoesAtRest() {
        open("").sdma().write(0x20000, noise(64));
        board.at("COMMAND.BUS_MASTER").write(0);

        assertThat(board.sdma().read(0x20000, 64)).isEqualTo(noise(64));
        board.rest();
        assertThat(board.at("COMMAND.BUS_MASTER").read()).isZero();
    }

    private static final long L2H_ICAR = 0xFFD9_8238L;

    @Test
    void theCounterIsAcknowledgedAsTheManualSays() {
        assertThat(open("").bus().read32(L2H_ICAR)).isZero();

        board.sdma().read(0, 0x40);
        assertThat(board.bus().read32(L2H_ICAR)).isEqualTo(0x0100_0001);
        assertThat(board.bus().read32(0xFFD9_823CL) & 1).isOne();

        for (int transfer = 2; transfer <= 63; transfer++) {
            board.sdma().read(0, 4);
        }
        assertThat(board.bus().read32(L2H_ICAR)).isEqualTo(0x3F00_003F);
        board.sdma().read(0, 4);
        assertThat(board.bus().read32(L2H_ICAR)).isZero();
    }

    @Test
    void bothChannelsRunAtOnce() {
        byte[] data = noise(200_000);
        open("timing=real");
        long start = clock.nanos();
        board.sdma().write(0, data);
        long alone = clock.nanos() - start;
        byte[] back = new byte[data.length];

        board.sdma().run(Transfer.fromSram(0, back), Transfer.toSram(0x40000, data));

        assertThat(clock.nanos() - start - alone).as("emulated time").isLessThan(alone * 3 / 2);
        assertThat(back).isEqualTo(data);
        assertThat(board.sram().read(0x40000, data.length, Sram.Route.PIO)).isEqualTo(data);
    }

    @Test
    void aHungChannelEndsWithTheDeviceStoppedAndIsNotTouchedAgain() {
        open("fault=sdma-hang:h2l").at("COMMAND.BUS_MASTER").write(1);

        assertThatThrownBy(() -> board.sdma().write(0, noise(64)))
                .isInstanceOf(SdmaException.class)
                .hasMessageContaining("within 1s");
        assertThat(board.at("COMMAND.BUS_MASTER").read()).isZero();
        assertThatThrownBy(() -> board.sdma().write(0, noise(64))).hasMessageContaining("is busy");
    }

    @Test
    void anErrorIsReportedAndTheChannelRecovers() {
        open("fault=sram-ecc:0x9000");

        assertThatThrownBy(() -> board.sdma().read(0, 0x10000)).hasMessageContainingAll("error flags", "sram:0x8000");
        assertThat(board.sdma().read(0x20000, 8)).containsOnly(0);
    }

    @Test
    void anInterruptedTransferLetsItsPieceFinish() {
        open("timing=real").sdma().read(0, 4);
        Thread.currentThread().interrupt();

        assertThatThrownBy(() -> board.sdma().read(0, 0x80000)).isInstanceOf(CancelledException.class);
        assertThat(board.sdma().read(0x20000, 8)).containsOnly(0);
    }

    @Test
    void withoutTheFactsNothingIsAccessedAndTheSramUsesProgrammedIo() {
        emulator = Emulator.open("");
        board = Board.open(emulator);
        emulator.resetAccessCounts();

        assertThatThrownBy(() -> board.sdma().read(0, 4))
                .isInstanceOf(UnknownFactsException.class)
                .hasMessageContainingAll("L2H_DLAR offset (p447)", "L2H_CSR.CHGO bits (p443, p451)", "regs gaps sdma");
        assertThat(emulator.accessCounts().total()).isZero();
        board.sram().write(0x20001, noise(9));
        assertThat(board.sram().read(0x20001, 9)).isEqualTo(noise(9));
    }
}
