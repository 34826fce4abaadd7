package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PipedShellTest {
    @TempDir
    Path folder;

    private Iopctl.Result shell(String options, String... lines) {
        return new Iopctl(folder).piping(String.join("\n", lines)).run("shell " + options);
    }

    @Test
    void theBoardStaysOpenAndVariablesLast() {
        Iopctl.Result run = shell(
                "-d emu", "let at = 0x100", "poke sram:${at + 4} 0x2A", "peek sram:0x104", "(sram:0x104 << 1) | 1");

        assertThat(run.text()).isEqualTo("0x0000002A\n0x55 (85)");
    }

    @Test
    void aBareNameShowsADecodedTableWithinEightyColumns() {
        String text = shell("-d emu", "apmcsr", "OISR", "ATUCMD.MEMORY_ENABLE").text();

        assertThat(text)
                .containsPattern("1:0 +POWER_STATE +0 \\(D0\\) +manual")
                .contains("ATUCMD.MEMORY_ENABLE = 1")
                .doesNotContain("\033");
        assertThat(text.lines()).allMatch(line -> line.length() < 80);
    }

    @Test
    void anAssignmentShowsOldAndNewAndUndoGoesBackStepByStep() {
        Iopctl.Result run = shell(
                "-d emu:layout=8k",
                "OIMR.DOORBELL = 1",
                "poke OIMR 0x13",
                "peek GPOE",
                "undo",
                "undo",
                "peek OIMR",
                "undo");

        assertThat(run.out().lines().filter(line -> !line.startsWith(" ")))
                .containsExactly(
                        "OIMR.DOORBELL: 0 -> 1",
                        "0x0000FFFF",
                        "OIMR: 0x00000013 -> 0x00000004",
                        "OIMR.DOORBELL: 1 -> 0",
                        "0x00000000");
        run.fails(3, "no write to undo");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "IDR = 1          | a 1 sets or clears its bits",
                "IMR0 = 1         | set something off",
                "poke bar0:0x20 1 | a 1 sets or clears its bits",
                "mu ring 1        | only poke and assignments"
            })
    void undoSaysWhyItCannot(String write, String reason) {
        shell("-d emu", "OIMR = 1", write, "undo").fails(3, "cannot undo", reason);
    }

    @Test
    void noErrorEndsItAndTheFirstGivesTheExitCode() {
        Iopctl.Result run =
                shell("-d emu", "OISRR", "1 +", "peek bus:0xFFDD3800", "mu frob", "peek ATUVID", "exit", "peek ATUDID");

        assertThat(run.fails(2, "did you mean OISR", "aborted", "no command 'mu frob'")
                        .out())
                .isEqualTo("0x8086\n");
    }

    @Test
    void openSwitchesDeviceAndABadOneLeavesTheOld() {
        Iopctl.Result run =
                shell("-d emu", "open emu:bus=pcix", "peek ATUDID", "open dump:missing", "peek ATUDID", "info -d emu");

        assertThat(run.fails(2, "no such file", "'open DEVICE'").out()).isEqualTo("0x3318\n0x3318\n");
    }

    @Test
    void anOptionHoldsForItsLineAlone() {
        Iopctl.Result run = shell(
                "-d emu", "poke OIMR 1 --dry-run", "poke OIMR 2 --read-only", "peek OIMR", "poke OIMR 3", "peek OIMR");

        assertThat(run.fails(3, "read-only").out())
                .isEqualTo("would write 0x00000001 to bar0:0x34\n0x00000000\n0x00000003\n");
        shell("-d emu --read-only", "OIMR = 1").fails(3, "read-only");
    }

    @Test
    void whatWorkedIsSavedAsAScriptThatRuns() {
        Path script = folder.resolve("steps.iop");
        shell(
                "-d emu",
                "for bit in 0..1",
                "  mu ring ${1 << bit}",
                "end",
                "nonsense",
                "OIMR = 3",
                "undo",
                "expect ODR == 3",
                "expect OIMR == 0",
                "save " + script);

        assertThat(script).content().doesNotContain("nonsense").contains("expect ODR == 3");
        new Iopctl(folder).run("-d emu run", script).exits(0);
    }
}
