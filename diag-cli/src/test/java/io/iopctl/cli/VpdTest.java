package io.iopctl.cli;

import static io.iopctl.pci.testing.ImitationSysfs.BOARD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.iopctl.driver.Board;
import io.iopctl.driver.vpd.ProductData;
import io.iopctl.driver.vpd.Vpd;
import io.iopctl.pci.VpdStore;
import io.iopctl.pci.sysfs.Sysfs;
import io.iopctl.pci.testing.ImitationSysfs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VpdTest {
    @TempDir
    Path folder;

    private Iopctl iopctl;
    private Path copy;

    @BeforeEach
    void saveTheEmulatorsData() {
        iopctl = new Iopctl(folder);
        copy = folder.resolve("saved.vpd");
        iopctl.run("vpd show -d emu --save", copy).exits(0);
    }

    @Test
    void theSampleParses() throws IOException {
        JsonNode data = iopctl.run(
                        "vpd show --json --file", Tools.samples("vpd").get(0))
                .exits(0)
                .json();
        assertThat(data.get("name").asText()).isEqualTo("I350 GbE Controller");
        assertThat(data.findValuesAsText("keyword"))
                .containsExactly("V0", "PN", "MN", "V1", "V3", "V4", "V5", "V6", "V7");
        assertThat(data.at("/keywords/1/value").asText()).isEqualTo("T34F4");
        assertThat(data.get("checksum").asText()).isEqualTo("good");
    }

    @Test
    void aWritableKeywordOutlivesTheProcess() {
        iopctl.withBoard("").run("vpd write", "ya=rack 4", "V1=x").exits(0);
        assertThat(iopctl.run("vpd show YA").text()).isEqualTo("rack 4");
        assertThat(iopctl.run("vpd show SN").text()).isEqualTo("EMU00000001");
        iopctl.run("vpd show Z9").fails(1, "no keyword Z9");
    }

    @Test
    void aSerialNumberIsWrittenThroughTheKernelWithItsChecksum() throws IOException {
        ImitationSysfs sysfs = new ImitationSysfs(iopctl.sysfs()).add(BOARD);
        Path vpd = Files.copy(copy, sysfs.file(BOARD, "vpd"));
        iopctl.with("IOPCTL_DEVICE", "03:00.0").run("vpd write SN=A1").fails(3, "--yes");
        assertThat(iopctl.run("vpd write SN=A1 --dry-run").text()).startsWith("would write");
        assertThat(vpd).hasSameBinaryContentAs(copy);
        iopctl.run("vpd write SN=A1 --yes").exits(0);
        assertThat(iopctl.run("vpd show SN").text()).isEqualTo("A1");
        byte[] bytes = Files.readAllBytes(vpd);
        assertThat(IntStream.range(0, 128).map(at -> bytes[at]).sum() % 256).isZero();
    }

    @Test
    void aWriteThatDoesNotHoldIsUndone() throws IOException {
        byte[] bytes = Files.readAllBytes(copy);
        VpdStore halfProtected = new VpdStore() {
            @Override
            public byte[] read(int offset) {
                return Arrays.copyOfRange(bytes, offset, offset + 4);
            }

            @Override
            public void write(int offset, byte[] dword) {
                System.arraycopy(dword, 0, bytes, offset, offset < 128 ? 4 : 0);
            }
        };
        new ImitationSysfs(iopctl.sysfs()).add(BOARD);
        try (Board board = Board.open(Sysfs.at(iopctl.sysfs()).open(BOARD))) {
            Vpd vpd = new Vpd(board, halfProtected);
            assertThatThrownBy(() -> vpd.write(vpd.read().with(Map.of("SN", "A1", "YA", "x"))))
                    .hasMessageContaining("did not keep");
        }
        assertThat(copy).hasBinaryContent(bytes);
    }

    @Test
    void whatCannotBeDoneIsRefusedWithTheReason() {
        iopctl.run("vpd write SN").fails(2, "KEYWORD=VALUE");
        iopctl.run("vpd write RV=1").fails(2, "cannot be set");
        iopctl.run("vpd write SN=\u00e9").fails(2, "printable ASCII");
        iopctl.run("vpd write -d emu", "SN=" + "9".repeat(200)).fails(3, "too few");
        iopctl.run("vpd show -d emu --read-only").fails(3, "--read-only");
        iopctl.run("vpd show -d emu:firmware=off,layout=8k").fails(3, "does not list");
    }

    @Test
    void damagedDataShowsWhatParsedAndCannotSteerTheTerminal() throws IOException {
        byte[] bytes = Files.readAllBytes(copy);
        bytes[3] = 0x1B;
        Files.write(copy, Arrays.copyOf(bytes, 140));
        assertThat(iopctl.run("vpd show --file", copy).exits(1).out())
                .contains("\\x1Bopctl", "EMU00000001", "its checksum is", "without an end tag");
        Files.write(copy, new byte[16]);
        assertThat(iopctl.run("vpd show --file", copy).exits(1).out()).contains("blank");
    }

    @Test
    void anyDamageToTheReadOnlyPartIsNoticed() throws IOException {
        byte[] sound = Files.readAllBytes(copy);
        int checksumAt = new String(sound, StandardCharsets.ISO_8859_1).indexOf("RV") + 3;
        Random random = new Random(1);
        for (int i = 0; i < 2000; i++) {
            byte[] bytes = sound.clone();
            bytes[random.nextInt(checksumAt + 1)] ^= (byte) (1 + random.nextInt(255));
            assertThat(ProductData.parse(bytes).problems()).isNotEmpty();
        }
    }
}
