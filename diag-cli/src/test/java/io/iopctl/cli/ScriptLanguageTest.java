package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScriptLanguageTest {
    private static final String EXAMPLE = """
            param lanes = 8
            include "common.iop"

            test "link trained"
              expect ATUVID == intel "not an Intel ID"
              measure width = PE_LSTS.WIDTH min lanes unit lanes
            end

            test "sonnerie à l'entrée"
              for bit in 0..27
                mu ring ${1 << bit}
                wait ODR == (1 << bit) timeout 100ms
                mu ack ${1 << bit}
              end
            end

            teardown
              errors clear
            end
            """;

    @TempDir
    private Path folder;

    private Iopctl iopctl;

    @BeforeEach
    void setUp() {
        iopctl = new Iopctl(folder);
        iopctl.write("common.iop", "let intel = 0x8086");
    }

    @Test
    void aScriptReadsTheSameHoweverItWasSaved() throws IOException {
        String windows = EXAMPLE.replace("\n", "\r\n").replace("  ", "\t");
        for (byte[] saved : List.of(
                EXAMPLE.getBytes(StandardCharsets.UTF_8),
                ("\uFEFF" + windows).getBytes(StandardCharsets.UTF_8),
                windows.getBytes(StandardCharsets.UTF_16),
                EXAMPLE.replaceAll("\"(.*)\"", "“$1”").getBytes(Charset.forName("windows-1252")),
                EXAMPLE.replace("end", "End")
                        .replace("mu ", "MU ")
                        .replace("ODR", "odr")
                        .getBytes(StandardCharsets.UTF_8))) {
            Path script = Files.write(folder.resolve("saved.iop"), saved);
            assertThat(Scripts.outcomes(
                            iopctl.run("-d emu run --json", script).exits(0).json()))
                    .containsExactly("link trained=pass", "sonnerie à l'entrée=pass");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            expect OISRR == 1;            2:8;  did you mean OISR
            expct OISR == 1;              2:1;  did you mean expect
            expect OISR = 1;              2:13; compare with ==
            expect 1F;                    2:8;  ambiguous
            expect 2 – 1;                 2:10; typographic
            peek OISR –decode;            2:11; typographic
            peek OISRR;                   2:1;  did you mean OISR
            mu rnig ${1};                 2:1;  did you mean ring
            selftest --only nonsense;     2:1;  there is no test
            selftest --csv x;             2:1;  belong to 'run'
            echo "open;                   2:6;  never closed
            sleep 5;                      2:7;  not a time
            if 1;                         2:1;  has no 'end'
            end;                          2:1;  no block to end
            for i in 3..1;                2:1;  counts upwards
            count = 1;                    2:1;  let count
            include "plan.iop";           2:9;  cycle
            include "gone.iop";           2:9;  no such file
            run plan.iop;                 2:1;  include it
            """)
    void aMistakeIsLocatedBeforeAnyAccess(String line, String place, String reason) {
        Path board = folder.resolve("board");
        Scripts.run(iopctl, "-d emu:dir=" + board, "poke OIMR 0\n" + line)
                .fails(2, "plan.iop:" + place + ": ", reason, "\n  " + line + "\n");
        assertThat(board).doesNotExist();
    }

    @Test
    void limitsAreRefusedByName() {
        Scripts.run(iopctl, "", "echo ${" + "(".repeat(2000)).fails(2, "nested more than 32");
        Scripts.run(iopctl, "", "if 1\n".repeat(5000)).fails(2, "nested more than 32");
        Scripts.run(iopctl, "", "1" + "+1".repeat(2000)).fails(2, "256 operators");
        Scripts.run(iopctl, "", "#\n".repeat(600_000)).fails(2, "larger than 1 MiB");
        assertThat(Scripts.run(iopctl, "", "def f(n)\nreturn f(n + 1)\nend\nf(0)")
                        .exits(3)
                        .out())
                .contains("more than 64 deep");
    }

    @Test
    void parametersAreCheckedAndStayOneWord() {
        String script = "param who\nparam n = 1\necho [${who}] ${n + 1}";
        Path file = iopctl.write("p.iop", script);
        assertThat(iopctl.run("check", file).text()).contains("no mistake", "--param for who");
        assertThat(iopctl.run("-d emu run --param N=0x10 --param", "who=a \"b\" ${n}", file)
                        .text())
                .startsWith("[a \"b\" ${n}] 17");
        Scripts.run(iopctl, "", script).fails(2, "--param who=VALUE");
        Scripts.run(iopctl, "--param who=a --param n=x", script).fails(2, "not a number");
        Scripts.run(iopctl, "--param woh=a", script).fails(2, "did you mean who");
    }

    @Test
    void aSavedHistoryIsOneTest() {
        Iopctl.Result run = Scripts.run(iopctl, "--json", "OIMR.DOORBELL = 1\nOIMR.DOORBELL\npeek OISR\n6 * 7")
                .exits(0);
        assertThat(Scripts.outcomes(run.json())).containsExactly("plan.iop=pass");
        assertThat(run.err()).contains("OIMR.DOORBELL = 0x1", "42");
    }
}
