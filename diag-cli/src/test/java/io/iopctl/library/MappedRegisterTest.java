package io.iopctl.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.driver.Board;
import io.iopctl.driver.Location;
import io.iopctl.driver.internal.WriteGate;
import io.iopctl.emulator.Emulator;
import io.iopctl.error.BadInputException;
import io.iopctl.error.RefusedException;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import io.iopctl.pci.sysfs.Sysfs;
import io.iopctl.pci.testing.ImitationSysfs;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A location that is used again goes straight to the mapping. Every rule of its first use must still hold. */
class MappedRegisterTest {
    private static final PciAddress ADDRESS = ImitationSysfs.BOARD;
    private static final long OIMR = 0x34;

    private Board board;
    private Region behindItsBack;
    private PciFunction second;
    private Location mask;

    @BeforeEach
    void openABoardOfFiles(@TempDir Path root) {
        ImitationSysfs sysfs = new ImitationSysfs(root);
        try (Emulator model = Emulator.open("layout=2m")) {
            ByteBuffer config = ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);
            while (config.hasRemaining()) {
                config.putInt(model.config().read32(config.position()));
            }
            ImitationSysfs.write(sysfs.file(ADDRESS, "config"), config.array());
        }
        ImitationSysfs.write(sysfs.file(ADDRESS, "resource"), "0x80000000 0x801fffff 0x200\n");
        ImitationSysfs.write(sysfs.file(ADDRESS, "resource0"), new byte[2 << 20]);
        board = Board.open(Sysfs.at(root).open(ADDRESS));
        second = Sysfs.at(root).open(ADDRESS);
        behindItsBack = second.bar(0);
        mask = board.at("OIMR");
        for (int round = 0; round < 2; round++) {
            mask.write(0);
            mask.read();
        }
    }

    @AfterEach
    void close() {
        board.close();
        second.close();
    }

    @Test
    void eachAccessReachesTheMapping() {
        long writes = board.gate().writeCount();
        mask.write(0x8000_0005L);
        assertThat(behindItsBack.read32(OIMR)).isEqualTo(0x8000_0005);
        assertThat(board.gate().writeCount()).isEqualTo(writes + 1);

        behindItsBack.write32(OIMR, 0x8000_0004);
        assertThat(mask.read()).isEqualTo(0x8000_0004L);
        Location field = board.at("OIMR.DOORBELL");
        assertThat(List.of(field.read(), field.read())).containsOnly(1L);
    }

    @Test
    void aValueThatIsTooWideIsRefused() {
        assertThatThrownBy(() -> mask.write(1L << 32)).isInstanceOf(BadInputException.class);
    }

    @Test
    void newRulesApplyAtOnce() {
        WriteGate gate = board.gate();
        assertThatThrownBy(() -> gate.whileReadOnly("it is being inspected", () -> mask.write(1)))
                .isInstanceOf(RefusedException.class);
        mask.write(0);
        List<String> rehearsed = new ArrayList<>();
        gate.change(false, false, Optional.of(rehearsed::add));
        mask.write(1);
        mask.write(2);

        assertThat(rehearsed).hasSize(2);
        assertThat(behindItsBack.read32(OIMR)).isZero();
    }

    @Test
    void turningDecodingOffStopsAccesses() {
        board.at("COMMAND.MEMORY_ENABLE").write(0);

        assertThatThrownBy(mask::read).hasMessageContaining("decoding is off");
        assertThatThrownBy(() -> mask.write(1)).hasMessageContaining("decoding is off");
    }

    @Test
    void allOnesIsStillExplained() {
        behindItsBack.write32(OIMR, -1);
        assertThat(mask.read()).isEqualTo(0xFFFF_FFFFL);

        second.config().write32(0, -1);
        second.config().write32(8, -1);
        assertThatThrownBy(mask::read).hasMessageContaining("does not answer");
    }

    @Test
    void readingTheArbiterDoesNotOpenItToWrites() {
        Location arbiter = board.at("IBACR");
        arbiter.read();
        arbiter.read();

        assertThatThrownBy(() -> arbiter.write(0)).isInstanceOf(RefusedException.class);
    }

    @Test
    void closingEndsAccess() {
        board.close();

        assertThatThrownBy(mask::read).isInstanceOf(IllegalStateException.class);
    }
}
