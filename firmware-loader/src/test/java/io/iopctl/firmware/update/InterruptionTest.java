package io.iopctl.firmware.update;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.iopctl.firmware.Bench;
import io.iopctl.firmware.flash.Flash;
import io.iopctl.firmware.image.Image;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cuts an unaligned write of three blocks off at each of its bus writes, and then finishes it or undoes it. */
class InterruptionTest {
    /** The parts with large blocks take longer, so by default they are cut at every so many steps. */
    private static final boolean EXHAUSTIVE = Boolean.getBoolean("iopctl.exhaustive");

    @TempDir
    Path folder;

    private String part;
    private byte[] before;
    private byte[] after;
    private Image image;

    @ParameterizedTest
    @CsvSource({"amd16, 8192, 1", "intel16, 131072, 7", "intel8, 131072, 19", "amd8, 65536, 19"})
    void aPowerCutLosesNothing(String name, int blockSize, int stride) {
        prepare(name, blockSize);
        String keys = ",dir=" + folder.resolve("board");
        long steps;
        try (Bench board = new Bench(part, before.length, keys)) {
            steps = countSteps(board);
        }
        for (long step = 1; step <= steps; step += EXHAUSTIVE ? 1 : stride) {
            for (boolean finish : new boolean[] {true, false}) {
                Path backups = folder.resolve(step + "-" + finish);
                try (Bench board = new Bench(part, before.length, keys + ",fault=power-cut:" + step)) {
                    assertThatThrownBy(() -> board.write(backups, image)).hasMessageContaining("lost power");
                }
                try (Bench board = new Bench(part, before.length, keys)) {
                    recover(board, backups, finish);
                    assertThat(board.emulator.violations()).isEmpty();
                }
            }
        }
    }

    /** Unlike a power cut, this leaves the chip in mid-sequence, or busy. */
    @ParameterizedTest
    @CsvSource({"amd16, 8192, 3", "intel16, 131072, 7", "intel8, 131072, 19", "amd8, 65536, 19"})
    void aKillLosesNothing(String name, int blockSize, int stride) {
        prepare(name, blockSize);
        try (Bench board = new Bench(part, before.length, ",timing=real")) {
            long steps = countSteps(board);
            for (long step = 0; step < steps; step += EXHAUSTIVE ? 1 : stride) {
                for (boolean finish : new boolean[] {true, false}) {
                    Path backups = folder.resolve(step + "-" + finish);
                    board.killAfter(step);
                    assertThatThrownBy(() -> board.write(backups, image)).isInstanceOf(Bench.Killed.class);
                    board.revive();
                    recover(board, backups, finish);
                }
            }
        }
    }

    @Test
    void recoveryCanItselfBeCutOffAgainAndAgain() {
        prepare("amd16", 8192);
        String keys = ",dir=" + folder.resolve("board");
        long steps;
        try (Bench board = new Bench(part, before.length, keys)) {
            steps = countSteps(board);
        }
        Random random = new Random(4138);
        for (int round = 0; round < (EXHAUSTIVE ? 300 : 15); round++) {
            Path backups = folder.resolve("round-" + round);
            for (int cut = 0; cut < 4; cut++) {
                try (Bench board =
                        new Bench(part, before.length, keys + ",fault=power-cut:" + (1 + random.nextLong(steps)))) {
                    boolean write = !Files.exists(backups) || random.nextBoolean();
                    Throwable failure =
                            catchThrowable(write ? () -> board.write(backups, image) : () -> board.restore(backups));
                    assertThat(failure == null ? "lost power" : failure.getMessage())
                            .contains("lost power");
                }
            }
            try (Bench board = new Bench(part, before.length, keys)) {
                recover(board, backups, random.nextBoolean());
            }
        }
    }

    /** The first and the last block keep neighbours; the last needs no erase. Few bytes keep the steps few. */
    private void prepare(String name, int blockSize) {
        part = name;
        before = Flash.erased(4 * blockSize);
        for (int at : new int[] {0, blockSize - 12, blockSize + 40, 2 * blockSize + 30, 3 * blockSize}) {
            System.arraycopy(Bench.noise(10, at), 0, before, at, 10);
        }
        byte[] data = Flash.erased(7 + blockSize + 5);
        System.arraycopy(Bench.noise(14, 1), 0, data, 0, 14);
        System.arraycopy(Bench.noise(8, 2), 0, data, data.length - 8, 8);
        image = Image.of(blockSize - 7, data);
        after = before.clone();
        System.arraycopy(data, 0, after, blockSize - 7, data.length);
    }

    private long countSteps(Bench board) {
        board.fill(before);
        long start = board.emulator.flashCounts().writes();
        board.write(folder.resolve("whole"), image);
        long steps = board.emulator.flashCounts().writes() - start;
        assertThat(board.contents()).isEqualTo(after);
        board.restore(folder.resolve("whole"));
        if (EXHAUSTIVE) {
            System.out.println(part + ": " + steps + " steps");
        }
        return steps;
    }

    /** Leaves the board as it was before, for the next case. */
    private void recover(Bench board, Path backups, boolean finish) {
        if (finish) {
            board.write(backups, image);
            assertThat(Arrays.mismatch(board.contents(), after))
                    .as("finished, %s", backups)
                    .isNegative();
            board.fill(before);
        } else if (Files.exists(backups)) {
            board.restore(backups);
        } else {
            assertThatThrownBy(() -> board.restore(backups)).hasMessageContaining("no backup");
        }
        assertThat(Arrays.mismatch(board.contents(), before))
                .as("restored, %s", backups)
                .isNegative();
    }
}
