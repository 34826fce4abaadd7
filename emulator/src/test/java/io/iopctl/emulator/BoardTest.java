package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.time.ManualClock;
import java.util.List;
import org.junit.jupiter.api.AfterEach;

/** Drives a board through its PCI function alone, and fails a test that leaves a violation unexplained. */
abstract class BoardTest {
    /** Where the PMMR block and the SRAM are in BAR2 of the bring-up layout. */
    static final long PMMR = 0xFFD80000L - 0xFFC00000L;

    static final long SRAM = 0xFFE00000L - 0xFFC00000L;
    static final RegisterMap MAP = RegisterMap.chip().with(Emulator.standIn());

    final ManualClock clock = new ManualClock();
    Emulator board;
    Region config;
    Region bar0;
    private int explained;

    void open(String options) {
        open(options, MAP);
    }

    void open(String options, RegisterMap map) {
        closeBoard();
        board = Emulator.open(EmulatorOptions.parse(options), map, clock);
        config = board.config();
        bar0 = board.bar(0);
    }

    @AfterEach
    void closeBoard() {
        if (board != null) {
            board.close();
            assertViolations();
            board = null;
            explained = 0;
        }
    }

    /** The violations since the last call are exactly these. */
    void assertViolations(Violation.Kind... kinds) {
        List<Violation> all = board.violations();
        List<Violation> fresh = all.subList(explained, all.size());
        explained = all.size();
        assertThat(fresh).extracting(Violation::kind).as("%s", fresh).containsExactly(kinds);
    }

    Region bar2() {
        return board.bar(2);
    }

    int pmmr(long offset) {
        return bar2().read32(PMMR + offset);
    }

    void pmmr(long offset, int value) {
        bar2().write32(PMMR + offset, value);
    }

    int sram(long offset) {
        return bar2().read32(SRAM + offset);
    }

    void sram(long offset, int value) {
        bar2().write32(SRAM + offset, value);
    }

    long config16(long offset) {
        return config.read(offset, Width.WORD);
    }

    void command(int value) {
        config.write(0x04, Width.WORD, value);
    }

    void busMaster() {
        command((int) config16(0x04) | 0x4);
    }
}
