package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;

class ScriptVerdictTest {
    private static final String TEARDOWN = "teardown\necho tidied\nend\n";

    @TempDir
    private Path folder;

    private Iopctl iopctl;

    @BeforeEach
    void setUp() {
        iopctl = new Iopctl(folder);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            ;                            measure a = 4 min 4 max 4;      0; pass;  a = 4
            ;                            measure a = -1 max 4;           1; fail;  above the maximum of 4
            ;                            require 0 "no fixture";         3; skip;  no fixture
            --strict;                    require 0;                      1; fail;  --strict
            ;                            echo ${1 / 0};                  3; error; division by zero
            --read-only;                 OIMR = 0;                       3; error; read-only
            -d emu:bus=pcix;             expect PE_LSTS.WIDTH;           3; error; PCI-X
            ;                            ask "Lit?";                     3; error; nobody answered
            ;                            wait ODR == 1 timeout 1h;       1; fail;  the last value read was ODR = 0x0
            ;                            wait ODR 1 --timeout 1ms;       1; fail;  the last value was 0x00000000
            -d emu:fault=link-width:2;   selftest --only pci;            1; fail;  pci.link: the link trained at x2
            -d emu:fault=remove-after:900; selftest --full --only mu;    3; error; does not answer
            """)
    void theRecordAndTheExitCodeAgree(String options, String line, int exit, String verdict, String message) {
        Path junit = folder.resolve("r.xml");
        Iopctl.Result run = Scripts.run(
                        iopctl,
                        "--json --junit " + junit + " " + Objects.toString(options, ""),
                        "test \"t\" timeout 1min\n" + line + "\nend\n" + TEARDOWN)
                .exits(exit);
        assertThat(run.json().get("verdict").asText()).isEqualTo(verdict);
        assertThat(run.json().at("/tests/0/message").asText()).contains(message);
        assertThat(run.err()).contains("tidied");
        assertThat(Scripts.read(junit).matches("(?s).*<(failure|error) .*")).isEqualTo(exit != 0);
    }

    @Test
    void aScriptThatTestsNothingIsNoPass() {
        Scripts.run(iopctl, "", "# later\nlet a = 1").exits(3);
        Scripts.run(iopctl, "", "expect 1\ntest \"t\"\nrequire 0\nend").exits(3);
    }

    @Test
    void aTimeoutStopsAnEndlessLoopAndNotTheNextTest() {
        JsonNode record = Scripts.run(
                        iopctl,
                        "--json",
                        "test \"a\" timeout 50ms\nfor i in 0..-1\nlet x = OISR\nend\nend\ntest \"b\"\nsleep 1ms\nend")
                .exits(1)
                .json();
        assertThat(Scripts.outcomes(record)).containsExactly("a=fail", "b=pass");
    }

    @Test
    void testsAreChosenStoppedAndRetried() {
        String script = """
                let n = 0
                test "flaky" retries 2
                  n = n + 1
                  expect n == 3
                end
                test "bad"
                  expect 0
                end
                test "last"
                  expect 1
                end
                """;
        JsonNode record =
                Scripts.run(iopctl, "--json --fail-fast", script).exits(1).json();
        assertThat(Scripts.outcomes(record)).containsExactly("flaky=pass", "bad=fail", "last=skip");
        assertThat(record.at("/tests/0/message").asText()).startsWith("attempt 3");
        assertThat(Scripts.outcomes(
                        Scripts.run(iopctl, "--json --only L*", script).exits(0).json()))
                .containsExactly("last=pass");
        Scripts.run(iopctl, "--only lsat", script).fails(2, "did you mean last");
    }

    @Test
    void roundsFoldIntoOneEntryThatKeepsTheFirstFailure() {
        Scripts.run(iopctl, "-d emu:dir=" + folder.resolve("board"), "sram:0x8000 = 0")
                .exits(0);
        JsonNode test = Scripts.run(
                        iopctl,
                        "--json --duration 10s -d emu:dir=" + folder.resolve("board"),
                        "test \"t\"\nsram:0x8000 = sram:0x8000 + 1\nmeasure n = sram:0x8000 max 7\nsleep 1s\nend")
                .exits(1)
                .json()
                .at("/tests/0");
        assertThat(Stream.of(
                                "/runs",
                                "/failures",
                                "/round",
                                "/measurements/0/value",
                                "/measurements/0/lowest",
                                "/measurements/0/highest")
                        .map(key -> test.at(key).asInt()))
                .containsExactly(10, 3, 8, 8, 1, 10);
    }

    @Test
    void theOperatorAnswersOnStandardInput() {
        String script = "ask code \"Scan\"\nexpect code == \"A 1\"\nask \"Lit?\"";
        Scripts.run(iopctl.piping("A 1\r\nmaybe\ny\n"), "", script).exits(0);
        Scripts.run(iopctl.piping("A 1\nn\n"), "", script).exits(1);
    }

    @Test
    void textStaysTextInEveryFormat() throws Exception {
        String name = "=1+1,<script>é&\u0001";
        Scripts.run(
                        iopctl,
                        "--operator @SUM(A1) "
                                + "--junit %1$s/r.xml --csv %1$s/r.csv --html %1$s/r.html --json-file %1$s/r.json"
                                        .formatted(folder),
                        "test \"" + name + "\"\nmeasure a = 1\nmeasure b = 2 max 1\nend")
                .exits(1);
        for (String page : List.of("r.xml", "r.html")) {
            Document document = DocumentBuilderFactory.newInstance()
                    .newDocumentBuilder()
                    .parse(folder.resolve(page).toFile());
            assertThat(document.getElementsByTagName("script").getLength()).isZero();
            assertThat(Scripts.read(folder.resolve(page))).contains("&lt;script&gt;é&amp;");
        }
        assertThat(Scripts.read(folder.resolve("r.csv")).lines().skip(1))
                .hasSize(2)
                .allSatisfy(row -> assertThat(row).startsWith("\"'=1+1,").contains(",'@SUM(A1),"));
        JsonNode record = Scripts.json(folder.resolve("r.json"));
        assertThat(record.at("/tests/0/name").asText()).isEqualTo(name);
        assertThat(Tools.run("sha256sum", folder.resolve("plan.iop")))
                .startsWith(record.at("/scripts/0/sha256").asText() + " ");
    }

    @Test
    void aDryRunLeavesNoPassOnFile() {
        Path junit = folder.resolve("r.xml");
        Scripts.run(iopctl, "--dry-run --junit " + junit, "OIMR = 1").fails(2, "dry run");
        assertThat(junit).doesNotExist();
    }

    @Test
    void aRecordReplacesAStalePassButNeverTheScript() {
        Path old = iopctl.write("r.json", "{\"verdict\": \"pass\"}");
        Scripts.run(iopctl, "-d 0000:03:00.0 --json-file " + old, "expect 1").exits(3);
        assertThat(Scripts.json(old).get("verdict").asText()).isEqualTo("error");
        Scripts.run(iopctl, "--csv " + folder.resolve("plan.iop"), "expect 1").fails(2, "already uses");
    }

    @ParameterizedTest
    @ValueSource(strings = {"TERM", "KILL"})
    void aHungBoardHoldsUpNoneOfFifteenOthers(String signal) throws Exception {
        Path script = iopctl.write(
                "plan.iop",
                "test \"first\"\nexpect 1\nend\ntest \"ring\"\nmu ring 1\nwait ODR == 1 timeout 1h\nend\n" + TEARDOWN);
        int healthy = signal.equals("TERM") ? 15 : 1;
        String line = "run " + script + " --json-file " + folder.resolve("r.json") + " -d emu:fault=doorbell-stuck:0:0"
                + " -d emu".repeat(healthy);
        Path hung = folder.resolve("r-board1.json");
        try (Child child = new Child(folder, line.split(" "))) {
            child.await(() -> Scripts.read(hung).contains("first")
                    && IntStream.rangeClosed(2, healthy + 1)
                            .allMatch(n -> Scripts.read(folder.resolve("r-board" + n + ".json"))
                                    .contains("\"verdict\": \"pass\"")));
            assertThat(child.kill(signal)).isEqualTo(signal.equals("TERM") ? 130 : 137);
            assertThat(child.output().contains("[board1] tidied")).isEqualTo(signal.equals("TERM"));
        }
        assertThat(Scripts.json(hung).get("verdict").asText()).isEqualTo("abort");
        assertThat(Scripts.outcomes(Scripts.json(hung))).startsWith("first=pass");
    }
}
