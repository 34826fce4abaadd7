package io.iopctl.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.driver.Board;
import io.iopctl.emulator.Emulator;
import io.iopctl.error.CancelledException;
import io.iopctl.error.RefusedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OneWriterTest {
    @TempDir
    Path folder;

    @Test
    void aSecondBoardOfThisProcessWaitsItsTurnHoweverItSpellsTheFolder() throws IOException {
        Path real = Files.createDirectory(folder.resolve("real"));
        Path alias = Files.createSymbolicLink(folder.resolve("alias"), real);

        try (Board second = Board.open(Emulator.open("dir=" + alias))) {
            try (Board first = Board.open(Emulator.open("dir=" + real))) {
                first.at("IMR1").write(1);

                assertThatThrownBy(() -> second.at("IMR1").write(2))
                        .isInstanceOf(RefusedException.class)
                        .hasMessageContaining("another Board of this process");
                assertThat(second.at("IMR1").read()).isEqualTo(1);
            }
            second.at("IMR1").write(2);
            assertThat(second.at("IMR1").read()).isEqualTo(2);
        }
    }

    @Test
    void anInterruptWhileLockingIsOneAndLeavesTheLockFree() {
        try (Board board = Board.open(Emulator.open("dir=" + folder))) {
            board.at("IMR1").read();
            Thread.currentThread().interrupt();
            assertThatThrownBy(() -> board.at("IMR1").write(1)).isInstanceOf(CancelledException.class);

            board.at("IMR1").write(2);
            assertThat(board.at("IMR1").read()).isEqualTo(2);
        }
    }
}
