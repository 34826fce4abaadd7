package io.iopctl.cli;

import static io.iopctl.pci.testing.ImitationSysfs.BOARD;
import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.pci.PciAddress;
import io.iopctl.pci.testing.ImitationSysfs;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HealthCommandsTest {
    @TempDir
    Path folder;

    private Iopctl iopctl;

    @BeforeEach
    void start() {
        iopctl = new Iopctl(folder);
    }

    @Test
    void anAbortedReadIsLoggedWithItsPacketAndCanBeCleared() {
        iopctl.withBoard("").run("peek bar2:0x10").exits(3);
        String shown = iopctl.run("errors show --read-only").text();
        assertThat(shown).contains("COMPLETER_ABORT", "(first)", "memory read of 4 bytes", "INTERNAL_MASTER_ABORT");
        assertThat(shown.lines()).allMatch(line -> line.length() <= 80);

        iopctl.run("errors clear --read-only").fails(3, "--read-only");
        assertThat(iopctl.run("errors clear --dry-run").text()).contains("would write");
        assertThat(iopctl.run("errors show").text()).isEqualTo(shown);
        assertThat(iopctl.run("errors clear").text()).contains("cleared: STATUS.SIGNALED_TARGET_ABORT");
        assertThat(iopctl.run("errors show --json").json().get("errors")).isEmpty();
    }

    @Test
    void clearingLeavesRequestsToFirmwareAlone() {
        iopctl.withBoard("firmware=off,bus=pcix").run("bist").exits(1);
        iopctl.run("peek bar2:0x10").exits(3);
        assertThat(iopctl.run("errors clear").text()).contains("ATUISR.INTERNAL_MASTER_ABORT");
        assertThat(iopctl.run("peek ATUISR --json").json().at("/fields/BIST").asText())
                .isEqualTo("0x1");
    }

    @Test
    void aLogBehindNoWindowIsNotBorrowedFor() {
        assertThat(iopctl.run("errors -d emu:layout=8k").text()).contains("bridge was not read: no window covers it");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "04000001 00180003 04010000 0 | type 0 configuration read of 04:00.1 at 0x0 from 00:03.0, tag 0x00",
                "60004000 010005ff 00000001 fee00000 | poisoned memory write of 4096 bytes at 0x1FEE00000 from 01:00.0",
                "0a000000 02002004 00081700 0 | completion (unsupported request) from 02:00.0 to 00:01.0, tag 0x17",
                "30000000 03000031 0 0 | message to the root from 03:00.0, code 0x31"
            })
    void theHeaderLogIsDecodedAsAPacket(String header, String expected) throws IOException {
        ByteBuffer config =
                expressConfig().putInt(0x104, 1 << 20).putInt(0x118, 20).position(0x11C);
        Stream.of(header.split(" ")).forEach(dword -> config.putInt(Integer.parseUnsignedInt(dword, 16)));
        Path dump = Files.write(folder.resolve("config"), config.array());
        assertThat(iopctl.run("errors show --json -d", "dump:" + dump)
                        .json()
                        .findValue("packet")
                        .asText())
                .startsWith(expected);
    }

    @Test
    void thePciXEccLogOfADumpIsDecoded() {
        String dump = iopctl.run("config dump -d emu:bus=pcix")
                .text()
                .replaceAll("(?m)^(d0:.{24}).*", "$1 c0 5a 00 00 00 10 00 80");
        assertThat(iopctl.run("errors show -d", "dump:" + iopctl.write("ecc.txt", dump))
                        .text())
                .contains("32-bit data", "0x5A", "0x80001000");
    }

    @Test
    void bistReportsFirmwaresVerdict() {
        assertThat(iopctl.run("bist -d emu").text()).endsWith("passed");
        assertThat(iopctl.run("bist -d emu:fault=sram-stuck:0x40:3:1").exits(1).out())
                .contains("code 1");
        iopctl.run("bist -d emu --dry-run").fails(3, "a dry run cannot");
    }

    @Test
    void wakingPutsAMovedWindowBack() {
        iopctl.withBoard("").run("poke IATVR2 0xE0000000").exits(0);
        iopctl.run("power d2").fails(3, "has no state D2");
        assertThat(iopctl.run("power d3hot --dry-run").text()).contains("would write", "in D0");
        assertThat(iopctl.run("power d3hot").text()).startsWith("in D3hot");
        assertThat(iopctl.run("doctor").exits(1).out()).contains("asleep in D3hot", "iopctl power d0");
        iopctl.run("power d1").fails(3, "go to D0 first");
        assertThat(iopctl.run("power d0").text()).contains("in D0", "put back: IATVR2");
        assertThat(valueOf("IATVR2")).isEqualTo("0xE0000000");
    }

    @ParameterizedTest
    @ValueSource(strings = {"function", "bus", "internal"})
    void aResetClearsTheUnitsAndKeepsTheWindows(String kind) {
        iopctl.withBoard("firmware=off").run("poke IATVR2 0xE0000000").exits(0);
        iopctl.run("poke IMR1 0x1234").exits(0);
        iopctl.run("reset --read-only", kind).fails(3, "--read-only");
        assertThat(iopctl.run("reset --dry-run", kind).text()).contains("would");
        assertThat(valueOf("IMR1")).isEqualTo("0x00001234");
        iopctl.run("reset", kind).exits(0);
        assertThat(valueOf("IMR1")).isEqualTo("0x00000000");
        assertThat(valueOf("IATVR2")).isEqualTo("0xE0000000");
    }

    @Test
    void aBusResetAsksFirstAndLeavesTheKernelsMethodsAsTheyWere() {
        ImitationSysfs sysfs = new ImitationSysfs(iopctl.sysfs()).add(BOARD);
        ImitationSysfs.write(sysfs.file(BOARD, "reset"), "");
        ImitationSysfs.write(sysfs.file(BOARD, "reset_method"), "pm bus\n");
        iopctl.run("reset bus -d 03:00.0").fails(3, "--yes");
        assertThat(sysfs.file(BOARD, "reset")).isEmptyFile();
        iopctl.run("reset bus -d 03:00.0 --yes").exits(0);
        assertThat(sysfs.file(BOARD, "reset")).hasContent("1");
        assertThat(sysfs.file(BOARD, "reset_method")).hasContent("pm bus");
    }

    @Test
    void doctorPassesASoundBoardAndNamesEachFault() {
        assertThat(iopctl.run("doctor -d emu").text().lines()).allMatch(line -> line.length() <= 80);
        assertThat(problems("-d emu:fault=link-width:2")).containsExactly("link");
        iopctl.withBoard("").run("poke COMMAND.MEMORY_ENABLE 0").exits(0);
        iopctl.run("poke IALR0 0xF0000000").exits(0);
        assertThat(problems("")).containsExactly("decode", "windows");
    }

    @Test
    void doctorSeesConfigurationRetry() throws IOException {
        Path dump = Files.write(
                folder.resolve("config"), expressConfig().putInt(0, 0xFFFF_0001).array());
        assertThat(problems("-d dump:" + dump)).containsExactly("retry");
    }

    @Test
    void doctorChecksTheHostWithoutOpeningVfio() {
        PciAddress neighbour = PciAddress.parse("03:00.1");
        new ImitationSysfs(iopctl.sysfs())
                .add(BOARD)
                .add(neighbour)
                .group(BOARD, 7)
                .group(neighbour, 7)
                .bind(neighbour, "ahci");
        ImitationSysfs.write(iopctl.sysfs().resolve("kernel/security/lockdown"), "none [integrity] confidentiality\n");
        assertThat(problems("-d vfio:03:00.0")).containsExactly("lockdown", "driver", "group");
        assertThat(iopctl.run("doctor --json -d 03:00.0").out()).contains("0000:03:00.1 is bound to ahci");
    }

    @Test
    void doctorStillReportsWithoutABoard() {
        assertThat(problems("")).contains("device");
        assertThat(problems("-d 09:00.0")).contains("device");
        assertThat(problems("-d emu:fault=remove-after:0")).containsExactly("device");
        iopctl.run("doctor -d nonsense").fails(2, "is no device");
    }

    @Test
    void aBundleOpensAsADumpAndWithholdsSerialNumbers() throws IOException {
        iopctl.withBoard("");
        String serial = valueOf("DSN_UDW");
        Path bundle = folder.resolve("board.zip");
        iopctl.run("support-bundle", bundle).exits(0);
        try (ZipFile zip = new ZipFile(bundle.toFile())) {
            assertThat(zip.stream().map(ZipEntry::getName))
                    .containsExactly(
                            "bundle.txt", "doctor.txt", "doctor.json", "config.txt", "errors.txt", "snapshot.json");
            assertThat(zip.getInputStream(zip.getEntry("snapshot.json")))
                    .asString(StandardCharsets.UTF_8)
                    .contains("mu.OISR")
                    .doesNotContain("DSN_UDW", "DSN_LDW", "VPDDR");
        }
        iopctl.with("IOPCTL_DEVICE", "dump:" + bundle).run("doctor").exits(0);
        assertThat(valueOf("DSN_UDW")).isNotEqualTo(serial);
        iopctl.withBoard("").run("support-bundle --serial-numbers", bundle).exits(0);
        iopctl.with("IOPCTL_DEVICE", "dump:" + bundle);
        assertThat(valueOf("DSN_UDW")).isEqualTo(serial);
    }

    @Test
    void aBundleOfADeadBoardSaysWhatItLacks() throws IOException {
        Path bundle = folder.resolve("dead.zip");
        assertThat(iopctl.run("support-bundle -d 09:00.0", bundle).exits(0).err())
                .contains("config.txt is missing");
        iopctl.run("info -d", "dump:" + bundle).fails(2, "doctor.txt says why");
        Files.write(bundle, Arrays.copyOf(Files.readAllBytes(bundle), 60));
        iopctl.run("info -d", "dump:" + bundle).fails(2, "damaged zip");
    }

    private static ByteBuffer expressConfig() {
        return ByteBuffer.wrap(Arrays.copyOf(ImitationSysfs.config(), 4096))
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(0x60, 0x0001_0010)
                .putInt(0x100, 0x0001_0001);
    }

    private String valueOf(String register) {
        return iopctl.run("peek --json", register).exits(0).json().get("value").asText();
    }

    private List<String> problems(String options) {
        return Iopctl.elements(
                        iopctl.run("doctor --json " + options).exits(1).json().get("findings"))
                .stream()
                .filter(finding -> finding.get("level").asText().equals("problem"))
                .map(finding -> finding.get("check").asText())
                .toList();
    }
}
