package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegisterCommandsTest {
    private Iopctl iopctl;

    @BeforeEach
    void setUp(@TempDir Path folder) {
        iopctl = new Iopctl(folder).withBoard("");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ATUVID",
                "atuvid",
                "atu.ATUVID",
                "atue.atuvid",
                "VENDOR_ID",
                "cfg:0 -w 16",
                "bus:0xFFDC8000 -w 16",
                "core.ATUVID"
            })
    void aRegisterHasManyNames(String target) {
        assertThat(iopctl.run("peek " + target).text()).isEqualTo("0x8086");
    }

    @Test
    void peekReportsValueAndFields() {
        iopctl.run("mu ring 0x20").exits(0);

        JsonNode result = iopctl.run("peek OISR --json").json();

        assertThat(result.get("value").asText()).isEqualTo("0x00000004");
        assertThat(result.get("fields").get("DOORBELL").asText()).isEqualTo("0x1");
        assertThat(iopctl.run("peek bar0:0x2C").text()).isEqualTo("0x00000020");
        assertThat(iopctl.run("--json peek oisr.doorbell").json().get("value").asText())
                .isEqualTo("0x1");
    }

    @Test
    void aFieldWriteLeavesNeighbouringWriteOneToClearBitsSet() {
        iopctl.run("mu send 0 1 --core").exits(0);
        iopctl.run("mu send 1 2 --core").exits(0);

        iopctl.run("poke OISR.MESSAGE0 1").exits(0);

        assertThat(iopctl.run("peek OISR").text()).isEqualTo("0x00000002");
    }

    @Test
    void fillAndDumpAgreeAtEveryWidth() {
        iopctl.run("fill sram:0x100 16 0x41 --step 1 -w 8").exits(0);

        assertThat(iopctl.run("dump sram:0x100 16").text())
                .isEqualTo("0100: 44434241 48474645 4C4B4A49 504F4E4D  |ABCDEFGHIJKLMNOP|");
        assertThat(iopctl.run("peek sram:0x108 -w 64").text()).isEqualTo("0x504F4E4D4C4B4A49");
        assertThat(iopctl.run("peek bus:0xFFE00102 -w 16").text()).isEqualTo("0x4443");
    }

    @Test
    void aDumpNeitherPopsAQueueNorProbesUnknownAddresses() {
        iopctl.run("mu queue post 0x1234").exits(0);

        for (String what : List.of("mu", "atu", "sdma", "bar0:0 8K", "bus:0xFFD80000 32K", "cfg:0 4K")) {
            assertThat(iopctl.run("dump " + what).exits(0).err()).doesNotContain("emulator:");
        }

        assertThat(iopctl.run("mu queue receive").text()).isEqualTo("0x00001234");
    }

    @Test
    void waitExitsWithOneAndTheLastValue() {
        iopctl.run("wait OISR.DOORBELL 0").exits(0);
        iopctl.run("wait ODR != 0 --timeout 100ms").fails(1, "waited 100ms for ODR != 0x0", "0x00000000");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "peek OISRR                | did you mean OISR?",
                "peek OISR.DORBELL         | did you mean DOORBELL?",
                "peek 0x30                 | say where an address is",
                "peek bar0:1F              | ambiguous",
                "peek bar0:010             | ambiguous",
                "peek bar0:0x31            | not aligned",
                "peek bar0:0x2000          | out of range",
                "peek OISR -w 8            | 32 bits wide",
                "peek bar0:0 -w 24         | 8, 16, 32 or 64",
                "poke OIMR.DOORBELL 2      | does not fit",
                "poke cfg:0x3C 256 -w 8    | does not fit",
                "fill sram:0xFFFFC 8 0     | past the end",
                "wait OISR 1 --timeout 5   | not a time",
                "peke OISR                 | did you mean peek",
                "peek                      | TARGET",
                "mu send 2 1               | no mailbox 2",
                "mu queue post 0xFFFFFFFF  | empty queue",
                "-d nonsense info          | is no device",
                "-d emu:bus=isa info       | pcie, pcix",
                "-d dump:missing.txt info  | no such file"
            })
    void badInputIsNamedAndExitsWithTwo(String line, String message) {
        iopctl.run(line).fails(2, message);
    }

    @Test
    void allOnesIsExplainedNotReturned() {
        iopctl.run("peek bus:0xFFDD3800").fails(3, "was aborted");
        iopctl.run("poke COMMAND.MEMORY_ENABLE 0").exits(0);
        iopctl.run("peek OISR").fails(3, "decoding is off", "COMMAND.MEMORY_ENABLE 1");
        iopctl.run("poke COMMAND.MEMORY_ENABLE 1").exits(0);
        iopctl.run("poke PMCSR.POWER_STATE 3").exits(0);
        iopctl.run("peek OISR").fails(3, "asleep in D3hot");
        iopctl.run("-d emu:bus=pcix peek bus:0xFFDD3800").fails(3, "was aborted");
    }

    @Test
    void writesToABoardThatGoesAreNoSuccess() {
        iopctl.run("-d emu:fault=remove-after:500 fill sram:0 4K 1").fails(3, "does not answer");
    }

    @Test
    void trueAllOnesIsAValue() {
        iopctl.run("poke sram:0x200 0xFFFFFFFF").exits(0);

        assertThat(iopctl.run("peek sram:0x200").text()).isEqualTo("0xFFFFFFFF");
    }

    @Test
    void aWriteThatDoesNotHoldIsReported() {
        iopctl.run("-d emu:windows=locked poke IATVR1 0xFF800000").fails(3, "did not hold");
        iopctl.run("-d emu:windows=locked atu set in1 --target 0xFF800000").fails(3, "did not hold");
    }

    @Test
    void optionsWorkOnEitherSideOfTheCommand() {
        Path first = iopctl.write("a.regs", "unit board space=bus\nregister A offset=0xFFE00010 \"one\"");
        Path second = iopctl.write("b.regs", "unit board\nregister B offset=0xFFE00014 \"two\"");

        assertThat(iopctl.run("--json --regs", first, "dump", "board", "--regs", second)
                        .elements())
                .hasSize(2);
    }

    @Test
    void decodeNeedsNoDevice() {
        iopctl.with("IOPCTL_DEVICE", "");

        JsonNode counter =
                iopctl.run("decode L2H_ICAR 0x01000001 --json").json().get("fields");

        assertThat(counter.toString()).isEqualTo("{\"COUNTER\":\"0x1\",\"ACK\":\"0x1\"}");
        assertThat(iopctl.run("decode PFR 0x000D0000").text()).contains("5 (1200)");
    }

    @Test
    void theExportHoldsNoMadeUpNumberEvenOnTheEmulator() {
        Map<String, JsonNode> registers = iopctl.run("regs export --format json").elements().stream()
                .collect(Collectors.toMap(
                        each -> each.get("unit").asText() + "."
                                + each.get("name").asText(),
                        each -> each));

        assertThat(registers).hasSize(463);
        assertThat(registers.get("sdma.L2H_BCR").get("offset").isNull()).isTrue();
        assertThat(registers.get("sdma.L2H_BCR").get("grade").asText()).isEqualTo("unknown");
        assertThat(registers.get("mu.IDR").get("offset").asText()).isEqualTo("0x4020");
        assertThat(registers.get("mu.IDR").get("fields").get(1).get("msb").asInt())
                .isEqualTo(30);
        assertThat(iopctl.run("regs show L2H_BCR").text()).contains("stand-in");
    }

    @Test
    void aFilledInGapsFileInTheConfigurationFolderIsUsed() {
        String gaps = iopctl.run("regs gaps sdma").text();
        iopctl.write(
                ".config/iopctl/registers/mine.regs", gaps.replace("L2H_SLAR offset=?", "L2H_SLAR offset=0x18220"));

        assertThat(iopctl.run("regs show L2H_SLAR").text()).contains("0x18220", "user");
        assertThat(iopctl.run("regs gaps sdma").text())
                .doesNotContain("L2H_SLAR")
                .contains("L2H_DLAR");
        iopctl.run("selftest --full --only sdma").exits(0);
    }
}
