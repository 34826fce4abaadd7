package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TerminalShellTest {
    private static final String PROMPT = "emu \\(emulated\\)>";

    @TempDir
    Path folder;

    @Test
    void completesCommandsOptionsRegistersAndFieldsWithTheirMeanings() throws IOException {
        try (Screen screen = new Screen(folder, "-d", "emu", "--read-only")) {
            screen.shows("emu \\(emulated, read-only\\)>$");

            screen.type("mu re\t");
            screen.shows("receive +\\(Wait for a new message.*reset +\\(Ask for a reset");
            screen.press("C-c");
            screen.shows("read-only\\)>$");
            screen.type("peek pe_lst\t");
            screen.shows("peek PE_LSTS$");
            screen.type(".\t");
            screen.shows("PE_LSTS.WIDTH +\\(negotiated lanes");
            screen.type("W\t --dec\t");
            screen.shows("peek PE_LSTS.WIDTH --decode");
            assertThat(screen.withColours()).contains("\033[1mpeek", "\033[36mPE_LSTS.WIDTH");
            screen.press("Enter");
            screen.shows("9:4 +WIDTH +8");
        }
    }

    @Test
    void survivesErrorsAndCtrlCAndKeepsItsHistory() throws IOException {
        try (Screen screen = new Screen(folder, "-d", "emu:layout=8k")) {
            screen.shows(PROMPT + "$");
            screen.enter("OISRR");
            screen.shows("did you mean OISR.*" + PROMPT + "$");

            for (int round = 1; round <= 2; round++) {
                screen.enter("watch sram:0x40" + round + "0");
                screen.shows("sram:0x40" + round + "0 +0x00000000$");
                screen.press("C-c");
                screen.shows("interrupted\n" + PROMPT + "$");
            }
            screen.enter("peek IATVR0");
            screen.shows("\n0xFF000000\n" + PROMPT + "$");

            screen.enter("uart console");
            screen.shows("Ctrl-] leaves$");
            screen.type("x");
            screen.shows("leaves\nx+$");
            screen.press("C-]");
            screen.shows(PROMPT + "$");

            screen.enter("for i in 1..2");
            screen.enter("i * 21");
            screen.enter("end");
            screen.shows("0x15 \\(21\\)\n0x2A \\(42\\)\n" + PROMPT + "$");
            screen.press("C-d");
            screen.shows("exit status 0");
        }

        try (Screen screen = new Screen(folder, "-d", "emu", "shell")) {
            screen.shows(PROMPT + "$");
            screen.press("C-r");
            screen.type("iatv");
            screen.shows("peek IATVR0");
            screen.press("Enter");
            screen.shows("\n0xFF000000\n" + PROMPT + "$");
            screen.press("Up");
            screen.shows(PROMPT + " peek IATVR0$");
        }
    }
}
