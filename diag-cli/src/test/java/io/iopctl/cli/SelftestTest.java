package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.iopctl.cli.selftest.Outcome;
import io.iopctl.cli.selftest.SelfTest;
import io.iopctl.cli.selftest.SelfTestOptions;
import io.iopctl.cli.selftest.Tally;
import io.iopctl.driver.Board;
import io.iopctl.emulator.Emulator;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SelftestTest {
    private Iopctl iopctl;

    @BeforeEach
    void setUp(@TempDir Path folder) {
        iopctl = new Iopctl(folder);
    }

    static Stream<String> everyBoard() {
        Stream<String> boards = Stream.of("");
        for (String choices : List.of(
                "bus=pcie bus=pcix",
                "layout=bringup layout=8k layout=2m",
                "windows=writable windows=locked",
                "queues=on queues=off",
                "firmware=on firmware=off")) {
            boards = boards.flatMap(
                    keys -> Stream.of(choices.split(" ")).map(key -> keys + (keys.isEmpty() ? "" : ",") + key));
        }
        return Stream.concat(boards, Stream.of("timing=real", "timing=real,layout=8k", "msix-id=0x0D"));
    }

    @ParameterizedTest
    @MethodSource("everyBoard")
    void everyHealthyBoardPassesWithoutADriversMistake(String keys) {
        for (String command : List.of("selftest", "selftest --full --march-size 32K")) {
            Iopctl.Result run = iopctl.run(command + " --json -d emu:" + keys).exits(0);

            assertThat(run.err()).doesNotContain("emulator:");
            assertThat(run.json().get("verdict").asText()).isEqualTo("pass");
            assertThat(tests(run, "skip"))
                    .allSatisfy(test -> assertThat(test.get("message").asText()).isNotBlank());
        }
    }

    @Test
    void theDefaultBoardSkipsNothingOfTheHostInterface() {
        Iopctl.Result run = iopctl.run("-d emu selftest --full --json --only pci,atu,mu,irq,sdma,sram")
                .exits(0);

        assertThat(tests(run, "skip")).isEmpty();
        assertThat(run.json().get("format").asInt()).isEqualTo(1);
        assertThat(run.json().get("emulated").asBoolean()).isTrue();
        assertThat(tests(run, "pass").stream()
                        .map(test -> test.get("name").asText().split("\\.")[0]))
                .contains("atu", "mu", "irq", "sdma", "sram");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sram-stuck:0x4_5678:9:1     | kind=sram-stuck address=0x45678 bit=9",
                "sram-stuck:0:0:0            | kind=sram-stuck address=0x0 bit=0",
                "sram-data-line:17:0         | kind=sram-data-line bit=17",
                "sram-addr-line:2:1          | kind=sram-addr-line bit=2",
                "sram-addr-line:19:0         | kind=sram-addr-line bit=19",
                "sram-addr-short:5:11        | kind=sram-addr-short bit=5 bit2=11",
                "sram-coupling:0x900:3:0x50:4| kind=sram-coupling address=0x50 bit=4",
                "sram-ecc:0x1230             | kind=sram-ecc address=0x1230",
                "doorbell-stuck:5:1          | kind=doorbell-stuck bit=5",
                "doorbell-stuck:31:0         | kind=doorbell-stuck bit=31",
                "vector-dead:3               | kind=vector-dead vector=3",
                "link-width:4                | kind=link-width",
                "aer:bad-tlp                 | kind=aer error=BAD_TLP",
                "aer:malformed-tlp           | kind=aer error=MALFORMED_TLP",
                "sdma-hang:h2l               | kind=sdma-hang channel=h2l",
                "sdma-hang:l2h               | kind=sdma-hang channel=l2h",
                "sdma-corrupt:h2l            | kind=sdma-corrupt channel=h2l",
                "sdma-corrupt:l2h            | kind=sdma-corrupt channel=l2h"
            })
    void aFaultFailsTheBoardAndIsLocated(String fault, String expected) {
        Iopctl.Result run =
                iopctl.run("selftest --full --json -d emu:fault=" + fault).exits(1);

        List<JsonNode> diagnoses = tests(run, "fail").stream()
                .map(test -> test.get("diagnosis"))
                .filter(node -> !node.isNull())
                .toList();
        assertThat(diagnoses).isNotEmpty().allSatisfy(diagnosis -> {
            for (String pair : expected.split(" ")) {
                assertThat(diagnosis.path(pair.split("=")[0]).asText())
                        .as(diagnosis.toString())
                        .isEqualTo(pair.split("=")[1]);
            }
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 40, 150, 400, 1000, 2500, 6000, 9000, 12_000})
    void aBoardThatGoesIsAnErrorAndNeverAVerdict(int accesses) {
        Iopctl.Result run = iopctl.run("selftest --full --march-size 4K -d emu:fault=remove-after:" + accesses)
                .exits(3);

        assertThat(run.out() + run.err()).contains("does not answer").doesNotContain("internal error", "FAIL");
    }

    @Test
    void aPlainRunWritesNothingAndBorrowsNothing() {
        Emulator emulator = Emulator.open("layout=8k");
        try (Board board = Board.open(emulator)) {
            Tally tally = new Tally(new Tally.Rules(false, result -> false), board.clock(), (result, news) -> {});
            new SelfTest(new SelfTestOptions()).run(board, tally);

            assertThat(tally.verdict()).isEqualTo(Outcome.PASS);
            assertThat(emulator.accessCounts().configWrites()
                            + emulator.accessCounts().barWrites())
                    .isZero();
        }
    }

    @Test
    void aFullRunHandsTheBoardBackToItsFirmware() {
        iopctl.withBoard("layout=8k");
        String windows = iopctl.run("atu show").text();
        String masks = iopctl.run("peek IIMR").text()
                + iopctl.run("peek OIMR").text()
                + iopctl.run("peek COMMAND").text();

        iopctl.run("selftest --full").exits(0);

        assertThat(iopctl.run("atu show").text()).isEqualTo(windows);
        assertThat(iopctl.run("peek IIMR").text()
                        + iopctl.run("peek OIMR").text()
                        + iopctl.run("peek COMMAND").text())
                .isEqualTo(masks);
        iopctl.run("mu queue post 77 --via ring").exits(0);
        assertThat(iopctl.run("mu queue receive --via ring").text()).isEqualTo("0x0000004D");
    }

    @Test
    void aRunInWhichNothingRanIsNoPass() {
        Iopctl.Result run = iopctl.run("-d emu:layout=8k,windows=locked selftest --full --only sdma --json")
                .exits(3);

        assertThat(run.json().get("verdict").asText()).isEqualTo("skip");
    }

    @Test
    void aBadChoiceOfTestsIsBadUsage() {
        iopctl.run("-d emu selftest --only sdma").fails(2, "needs --full");
        iopctl.run("-d emu selftest --only nonsense").fails(2, "there is no test 'nonsense'");
        iopctl.run("-d emu selftest --full --read-only").fails(3, "read-only");
    }

    private static List<JsonNode> tests(Iopctl.Result run, String outcome) {
        return Iopctl.elements(run.json().get("tests")).stream()
                .filter(test -> test.get("outcome").asText().equals(outcome))
                .toList();
    }
}
