package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds across all commands. */
class UsageTest {
    @TempDir
    Path folder;

    private Iopctl iopctl;

    @BeforeEach
    void useTheEmulator() {
        iopctl = new Iopctl(folder).with("IOPCTL_DEVICE", "emu");
    }

    /** On this layout even a read of most units borrows a window, which is a write. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mu send 2 1 --core                           | no mailbox 2
            mu receive 2 --core                          | no mailbox 2
            mu queue post 0xFFFFFFFF --via ring          | cannot be a queue entry
            mu queue post 1 --via hardware --ring-at 0   | exclude each other
            mu queue post 1 --ring-at 2M                 | sram
            irq wait -n 0                                | at least 1
            watch GPID -n 0                              | at least 1
            gpio watch -n 0                              | at least 1
            uart receive -n 0                            | at least 1
            uart send x --until=                         | needs some text
            uart set --frame 9X1                         | 9X1
            sram read 0 0                                | at least 1
            sram init 2 4                                | 4
            sram inject 0 --bit 32                       | 32
            sram inject 0 --mask 0x100                   | mask
            sdma read 1 4                                | multiples of 4
            i2c eeprom read 1 0x50 24c02 --offset 256    | 256
            i2c write 1 0x48 b                           | 'b'
            sgpio order 1,2                              | drive
            sgpio pattern a 1ms 1ms                      | 125ms
            pmon count clock --counter 9                 | 9
            sc arbiter nobody on                         | no initiator
            pbi set 0 --width 12                         | 12
            atu set in2 --size 3                         | power of two
            atu translate cfg:0                          | give a PCI address
            dump sram                                    | such as sram:0
            dump map                                     | cannot dump
            dump gpio -w 8                               | go with an address
            dump sram:0xFFFF0                            | past the end
            fill sram:0xFFFF0 64 0                       | past the end
            flash read - --json                          | standard output
            selftest --flash-block 20                    | add --full
            selftest --gpio-pins 3                       | add --full
            run any.iop --param lanes                    | takes NAME=VALUE
            """)
    void badInputIsNamedAndNothingIsWritten(String line, String message) throws IOException {
        Path trace = iopctl.write("trace.log", "");

        iopctl.run(line + " -d emu:layout=8k --trace", trace).fails(2, message);

        assertThat(Files.readAllLines(trace))
                .filteredOn(access -> access.contains(" write "))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"flash read", "flash write", "flash verify"})
    void aRangePastTheWindowCostsNoProbeOfTheFlash(String command) throws IOException {
        Path trace = folder.resolve("trace.log");

        iopctl.run(command + " --offset 64M", iopctl.write("app.bin", "data"), "--trace", trace)
                .fails(2, "8 MiB");

        assertThat(Files.readAllLines(trace))
                .isNotEmpty()
                .filteredOn(access -> access.contains(" write "))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "atu", "mu", "irq", "msix", "sdma", "gpio", "i2c", "uart", "sgpio", "pmon", "sc", "errors", "vpd",
                "pbi", "core"
            })
    void showIsWhatAUnitsNameAloneDoes(String unit) {
        assertThat(iopctl.run(unit + " show --json").exits(0).json())
                .isNotEmpty()
                .isEqualTo(iopctl.run(unit + " --json").json());
    }

    @ParameterizedTest
    @ValueSource(strings = {"emulator stand-in", "regs export --format c"})
    void jsonCarriesAFilesText(String line) {
        assertThat(iopctl.run(line + " --json").json().get("text").asText())
                .isEqualTo(iopctl.run(line).out());
    }

    @ParameterizedTest
    @CsvSource({"atu, ATUVID", "pci, COMMAND", "cap_exp, LNKSTA"})
    void dumpAndWatchTakeTheSameUnits(String unit, String register) {
        assertThat(iopctl.run("dump " + unit).text()).contains(register);
        assertThat(iopctl.run("watch -n 1 " + unit).text()).contains(register);
    }

    @ParameterizedTest
    @ValueSource(strings = {"peek L2H_BCR", "wait L2H_BCR 0", "watch L2H_BCR -n 1", "sdma"})
    void aMadeUpPlaceIsLabelled(String line) {
        assertThat(iopctl.run(line).exits(0).err()).contains("stand-in");
    }

    @Test
    void aMisspeltEmulatorKeyOrFaultGetsASuggestion() {
        iopctl.run("info -d emu:8k").fails(2, "did you mean layout=8k?");
        iopctl.run("info -d emu:fault=flash-vp").fails(2, "did you mean flash-vpp?");
    }

    @Test
    void aDashIsStandardOutputAndHoldsOnlyTheData() throws IOException, InterruptedException {
        assertThat(iopctl.run("snapshot -").json().get("kind").asText()).isEqualTo("iopctl-snapshot");

        Path file = folder.resolve("rom.bin");
        iopctl.run("rom", file).exits(0);
        ProcessBuilder builder = new ProcessBuilder(Child.command("-d", "emu", "rom", "-"));
        builder.environment().put("XDG_CONFIG_HOME", folder.toString());
        Process process = builder.directory(folder.toFile()).start();

        assertThat(process.getInputStream().readAllBytes()).isEqualTo(Files.readAllBytes(file));
        assertThat(process.waitFor()).isZero();
    }

    @Test
    void aSnapshotWithoutRegistersOrTooDeepIsRefused() {
        String start = "{\"kind\": \"iopctl-snapshot\", \"format\": 1";

        iopctl.run("diff", iopctl.write("empty.json", start + "}")).fails(2, "holds no register");
        iopctl.run("diff", iopctl.write("deep.json", start + ", \"a\": " + "[".repeat(2000)))
                .fails(2, "damaged");
        iopctl.run("diff", iopctl.write("list.json", "[\"iopctl-snapshot\"]")).fails(2, "is no snapshot");
    }

    @Test
    void theReplTakesPastedExamplesQuotesAndComments() {
        Path plain = folder.resolve("my steps.iop");
        Path quoted = folder.resolve("a #1.iop");
        List<String> lines = List.of(
                "open emu:layout=8k  # a shipping card",
                "iopctl poke OIMR.DOORBELL 1",
                "save " + plain + "  # for later",
                "save '" + quoted + "'");

        iopctl.piping(String.join("\n", lines)).run("shell").exits(0);

        assertThat(plain).hasContent("poke OIMR.DOORBELL 1");
        assertThat(quoted).hasSameTextualContentAs(plain);
        iopctl.piping("OIMR = 1\nundo 2\nsave a\0b\n").run("shell").fails(2, "no argument", "no file name");
    }
}
