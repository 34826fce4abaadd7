package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.error.BadInputException;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Overlay;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FolderTest extends BoardTest {
    @TempDir
    Path folder;

    @Test
    void aFolderKeepsTheBoardAndItsKeys() {
        open(dir() + ",bus=pcix,firmware=off");
        sram(0x40, 7);
        bar0.write32(0x20, 3);
        pmmr(0x2480, 0xFF);
        config.write32(0x5C, 0xFF000000);
        busMaster();
        open(dir());
        assertThat(List.of(sram(0x40), board.bar(4).read32(0x20), pmmr(0x2480), config.read32(0)))
                .containsExactly(7, 3, 0xFF, 0x33188086);
        assertThat(config16(0x04)).isEqualTo(0x6);
        assertThat(board.runDirectory()).contains(folder.resolve("run"));
        sram(0x44);
        assertViolations(Violation.Kind.UNWRITTEN_SRAM);
        assertThatThrownBy(() -> open(dir() + ",bus=pcie")).hasMessageContaining("has bus=pcix, not bus=pcie");
        assertThatThrownBy(() -> open(dir() + ",fault=link-width:1")).hasMessageContaining("bus=pcie");
    }

    @Test
    void faultsLastOneRun() {
        open(dir() + ",fault=link-width:1,fault=aer:ecrc,fault=doorbell-stuck:4:1,fault=sram-stuck:0:0:1,"
                + "fault=sram-addr-line:19:0,fault=sdma-hang:l2h,fault=remove-after:2");
        pmmr(0x1823C, 0x101);
        bar0.write32(0x20, 0x10);
        assertThat(bar0.read32(0x20)).isEqualTo(-1);
        open(dir());
        assertThat(config16(0xE2)).isEqualTo(0x81);
        assertThat(List.of(config.read32(0x104), bar0.read32(0x20), bar0.read32(0x2C), sram(0)))
                .containsOnly(0);
        assertThat(sram(0xF0000)).isEqualTo(0x52504F49);
        assertThat(List.of(pmmr(0x18238), pmmr(0x1823C)))
                .as("the hung transfer has failed")
                .containsExactly(0x01000000, 0x10001);
    }

    @Test
    void sdmaValuesFollowTheirNamesUnlessTheFieldsHaveMoved() {
        open(dir());
        pmmr(0x1823C, 1);
        pmmr(0x18F00, 0x1234);
        pmmr(0x18F10, 0x10);
        open(dir(), MAP.with(Overlay.parse("real.regs", """
                unit sdma
                register L2H_DLAR offset=0x18200
                register L2H_BSCR
                  field SWAP bits=0
                """)));
        assertThat(List.of(pmmr(0x18200), pmmr(0x18F10))).containsExactly(0x1234, 0);
    }

    @ParameterizedTest
    @CsvSource({
        "0x00, 0x58, is not an emulated board's state",
        "0x10, 0x02, written by a newer iopctl",
        "0x44, 0x58, is damaged",
        "0x27, 0x01, is damaged",
        "0x103A, 0x7F, is damaged",
        "0x1043, 0x7F, is damaged"
    })
    void aChangedFileIsRefusedAndLeftAlone(int offset, int value, String message) throws IOException {
        open(dir());
        closeBoard();
        try (RandomAccessFile file = new RandomAccessFile(state().toFile(), "rw")) {
            file.seek(offset);
            file.write(value);
        }
        byte[] before = Files.readAllBytes(state());
        assertThatThrownBy(() -> open(dir()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
        assertThat(Arrays.mismatch(before, Files.readAllBytes(state()))).isEqualTo(-1);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 100, 500_000})
    void aTruncatedFileIsRefused(int length) throws IOException {
        open(dir());
        closeBoard();
        Files.write(state(), Arrays.copyOf(Files.readAllBytes(state()), length));
        assertThatThrownBy(() -> open(dir())).hasMessageContaining("cut short");
    }

    @Test
    void aFileIsNoFolder() throws IOException {
        Path file = Files.writeString(folder.resolve("notes"), "text");
        assertThatThrownBy(() -> open("dir=" + file)).hasMessageContaining("it is not a folder");
    }

    @Test
    @Timeout(120)
    void twoProcessesShareABoardThatSurvivesTheKillOfOne() throws Exception {
        Process other = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Resetter.class.getName(),
                        dir())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (BufferedReader said = other.inputReader()) {
            open(dir());
            assertThat(said.readLine()).isEqualTo("waiting");
            assertThatThrownBy(() -> board.enableInterrupts(InterruptMode.MSI, 1))
                    .hasMessageContaining("process " + other.pid());
            bar0.write32(0x20, 1);
            assertThat(said.readLine()).isEqualTo("vectors 4");
            for (int look = 0; look < 50; look++) {
                assertThat(sram(0xF0000)).as("no reset is seen half done").isEqualTo(0x52504F49);
            }
        } finally {
            other.destroyForcibly().waitFor();
        }
        open(dir());
        assertThat(config16(0xB2) & 0x8000)
                .as("the dead process's MSI-X is off")
                .isZero();
        bar0.write32(0x40, 9);
        assertThat(List.of(sram(0xF0000), bar0.read32(0x44))).containsExactly(0x52504F49, 9);
    }

    private String dir() {
        return "dir=" + folder;
    }

    private Path state() {
        return folder.resolve("board.state");
    }

    /** Waits for an interrupt, then resets the board for ever, so that a kill most likely lands inside a reset. */
    static final class Resetter {
        public static void main(String[] arguments) {
            Emulator board = Emulator.open(arguments[0]);
            board.config().write(0x04, Width.WORD, 0x6);
            InterruptVectors vectors = board.enableInterrupts(InterruptMode.MSIX, 8);
            System.out.println("waiting");
            System.out.println("vectors " + vectors.await(Duration.ofSeconds(60)));
            while (true) {
                board.bar(0).write32(0x38, 0x3);
            }
        }
    }
}
