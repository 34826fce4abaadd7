package io.iopctl.firmware.update;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.iopctl.emulator.FlashCounts;
import io.iopctl.error.CancelledException;
import io.iopctl.error.RefusedException;
import io.iopctl.firmware.Bench;
import io.iopctl.firmware.flash.Block;
import io.iopctl.firmware.flash.Flash;
import io.iopctl.firmware.image.Image;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FlashUpdaterTest {
    private static final int BLOCK = 8192;
    private static final int REACH = 4 * BLOCK;
    /** Somewhere in programming the first block of {@link #IMAGE}. */
    private static final int MID_BLOCK = 2000;

    private static final Image IMAGE = Image.of(BLOCK + 4001, Bench.noise(BLOCK, 2));

    private final byte[] before = Bench.noise(REACH, 1);
    private final List<Bench> boards = new ArrayList<>();

    @TempDir
    Path backups;

    @AfterEach
    void closeBoards() {
        boards.forEach(Bench::close);
    }

    @Test
    void eachBlockGetsTheLeastThatItNeeds() {
        Bench board = board(before, "");
        byte[] wanted = before.clone();
        wanted[BLOCK] = 0;
        wanted[2 * BLOCK] ^= (byte) 0xFF;
        Arrays.fill(wanted, 3 * BLOCK, REACH, Flash.ERASED);
        FlashUpdater updater = board.updater(backups);
        long erases = board.emulator.flashCounts().erases();

        Plan plan = updater.planWrite(Image.of(0, wanted), Claim.CHECK);
        Path backup = updater.apply(plan, Set.of()).orElseThrow();

        assertThat(plan.steps())
                .map(step -> step.action().label())
                .containsExactly("keep", "program", "erase-and-program", "erase");
        assertThat(board.emulator.flashCounts().erases() - erases).isEqualTo(2);
        assertThat(board.contents()).isEqualTo(wanted);
        assertThat(backup.resolve("old.bin")).hasBinaryContent(Arrays.copyOfRange(before, BLOCK, REACH));
    }

    @Test
    void anUnchangedImageCostsNoEraseNoProgramAndNoBackup() {
        Bench board = board(before, "");
        FlashCounts start = board.emulator.flashCounts();

        board.write(backups, Image.of(0, before));

        assertThat(board.emulator.flashCounts().erases()).isEqualTo(start.erases());
        assertThat(board.emulator.flashCounts().programs()).isEqualTo(start.programs());
        assertThat(backups).isEmptyDirectory();
    }

    @Test
    void withoutRoomForABackupNothingIsChanged() throws IOException {
        Bench board = board(before, "");
        Path blocked = Files.createFile(backups.resolve("file")).resolve("flash");

        assertThatThrownBy(() -> board.write(blocked, IMAGE)).hasMessageContaining(blocked.toString());
        assertThat(board.contents()).isEqualTo(before);
    }

    @Test
    void aBlockThatTheJournalCannotNameIsLeftAlone() {
        Bench board = board(before, "");
        File backup = backups.resolve("000001").toFile();
        File away = backups.resolve("away").toFile();
        FlashUpdater updater = new FlashUpdater(board.flash(), "board", 0, backups, (stage, done, total) -> {
            if (stage.equals("writing") && done > 0) {
                assertThat(backup.renameTo(away)).isTrue();
            }
        });
        Plan plan = updater.planWrite(IMAGE, Claim.CHECK);

        assertThatThrownBy(() -> updater.apply(plan, Set.of()))
                .hasMessageContainingAll("cannot write", "1 of 2 blocks");

        assertThat(Arrays.copyOfRange(board.contents(), 2 * BLOCK, REACH))
                .isEqualTo(Arrays.copyOfRange(before, 2 * BLOCK, REACH));
        assertThat(away.renameTo(backup)).isTrue();
        board.restore(backups);
        assertThat(board.contents()).isEqualTo(before);
    }

    @Test
    void aBackupFromElsewhereIsOnlyReadAndItsRestoreCanBeFinished(@TempDir Path elsewhere) throws IOException {
        Bench board = board(before, "");
        board.write(elsewhere, IMAGE);
        Path backup = elsewhere.resolve("000001");
        String journal = Files.readString(backup.resolve("journal")).replace("\n", "\r\n");
        Files.writeString(backup.resolve("journal"), journal);
        FlashUpdater updater = board.updater(backups);
        Plan plan = updater.planRestore(Optional.of(backup), Claim.CHECK);

        board.killAfter(MID_BLOCK);
        assertThatThrownBy(() -> updater.apply(plan, Set.of())).isInstanceOf(Bench.Killed.class);
        board.revive();
        board.restore(backups);

        assertThat(board.contents()).isEqualTo(before);
        assertThat(Files.readString(backup.resolve("journal"))).isEqualTo(journal);
    }

    @Test
    void aBackupIsPrivateAndTheFolderThatHoldsItKeepsItsMode() throws IOException {
        Files.setPosixFilePermissions(backups, PosixFilePermissions.fromString("rwxr-xr-x"));

        board(before, "").write(backups, IMAGE);

        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(backups)))
                .isEqualTo("rwxr-xr-x");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(backups.resolve("000001"))))
                .isEqualTo("rwx------");
    }

    /** The sister differs by one byte: in the block that was cut off, in the next, or in one that is left alone. */
    @ParameterizedTest
    @ValueSource(ints = {BLOCK + 5, 3 * BLOCK - 5, 3 * BLOCK + 777})
    void aSisterBoardNeverGetsTheJournalOfTheOneThatWasCutOff(int serial) {
        Bench first = cutOff();
        byte[] contents = before.clone();
        contents[serial] |= (byte) Integer.lowestOneBit(~contents[serial]);
        Bench sister = board(contents, "");

        assertThatThrownBy(() -> sister.restore(backups)).isInstanceOf(RefusedException.class);
        assertThat(sister.contents()).isEqualTo(contents);
        FlashUpdater updater = sister.updater(backups);
        updater.apply(updater.planWrite(IMAGE, Claim.OTHER), Set.of());
        first.write(backups, IMAGE);

        assertThat(sister.contents()).isEqualTo(written(contents));
        assertThat(first.contents()).isEqualTo(written(before));
    }

    @Test
    void anIdenticalTwinDoesNotUseUpTheJournal() {
        Bench first = cutOff();

        board(before, "").write(backups, IMAGE);
        first.write(backups, IMAGE);

        assertThat(first.contents()).isEqualTo(written(before));
    }

    @Test
    void aBoardThatLostItsIdsWithItsFirmwareNeedsTheUsersWord() {
        Bench board = cutOff();
        FlashUpdater updater = new FlashUpdater(board.flash(), "other IDs", 0, backups, Progress.NONE);

        assertThatThrownBy(() -> updater.planWrite(IMAGE, Claim.CHECK)).hasMessageContaining("--board same");
        updater.apply(updater.planRestore(Optional.empty(), Claim.SAME), Set.of());

        assertThat(board.contents()).isEqualTo(before);
    }

    @Test
    void aBoardWhoseFirmwareWroteElsewhereMeanwhileNeedsTheUsersWord() {
        Bench board = cutOff();
        Flash flash = board.flash();
        flash.erase(flash.block(3));
        FlashUpdater updater = board.updater(backups);

        assertThatThrownBy(() -> updater.planWrite(IMAGE, Claim.CHECK)).hasMessageContaining("left alone differ");
        updater.apply(updater.planWrite(IMAGE, Claim.SAME), Set.of());

        assertThat(Arrays.mismatch(board.contents(), written(before))).isEqualTo(3 * BLOCK);
    }

    @Test
    void anotherWriteWaitsUntilTheUnfinishedOneIsDealtWith() {
        Bench board = cutOff();
        Image other = Image.of(5, new byte[3]);

        assertThatThrownBy(() -> board.write(backups, other)).hasMessageContaining("was cut off");
        board.restore(backups);
        board.write(backups, other);

        assertThat(Arrays.copyOfRange(board.contents(), 5, 8)).containsOnly(0);
    }

    @ParameterizedTest
    @CsvSource({"old.bin, is damaged", "journal, Move its folder away"})
    void aDamagedBackupIsNeverWritten(String file, String message) throws IOException {
        Bench board = board(before, "");
        board.write(backups, IMAGE);
        Path damaged = backups.resolve("000001").resolve(file);
        Files.write(damaged, Arrays.copyOf(Files.readAllBytes(damaged), 300));

        assertThatThrownBy(() -> board.restore(backups)).hasMessageContaining(message);
        assertThat(board.contents()).isEqualTo(written(before));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aWriteThatMeetsAStuckBitCanBeUndone(int level) {
        byte[] contents = before.clone();
        Arrays.fill(contents, 2 * BLOCK, 2 * BLOCK + 2, (byte) -level);
        Bench board = board(contents, ",fault=flash-stuck:" + 2 * BLOCK + ":0:" + level);
        byte[] data = Bench.noise(2 * BLOCK, 3);
        data[BLOCK] = (byte) (level - 1);

        assertThatThrownBy(() -> board.write(backups, Image.of(BLOCK, data)))
                .hasMessageContainingAll("flash:0x40", "1 of 2 blocks are done", "flash restore");
        board.restore(backups);

        assertThat(board.contents()).isEqualTo(contents);
    }

    @Test
    void anInterruptStopsBetweenBlocks() {
        Bench board = board(before, "");
        FlashUpdater updater = new FlashUpdater(board.flash(), "board", 0, backups, (stage, done, total) -> {
            if (stage.equals("writing") && done > 0) {
                Thread.currentThread().interrupt();
            }
        });
        Plan plan = updater.planWrite(IMAGE, Claim.CHECK);

        assertThatThrownBy(() -> updater.apply(plan, Set.of())).isInstanceOf(CancelledException.class);
        assertThat(Arrays.mismatch(board.contents(), written(before))).isEqualTo(2 * BLOCK);
        board.write(backups, IMAGE);
        assertThat(board.contents()).isEqualTo(written(before));
    }

    @Test
    void lockedBlocksNeedPermissionAndAreLockedAgain() {
        try (Bench board = new Bench("intel16", 512 << 10, "")) {
            Flash flash = board.flash();
            List<Block> locked = List.of(flash.block(1), flash.block(3));
            locked.forEach(flash::lock);
            FlashUpdater updater = board.updater(backups);
            Plan plan = updater.planWrite(Image.of(flash.block(1).offset() + 0x999, new byte[3]), Claim.CHECK);

            assertThatThrownBy(() -> updater.apply(plan, Set.of()))
                    .hasMessageContaining("block 1 at 0x20000 is locked");
            updater.apply(plan, Set.of(Permission.UNLOCK));

            assertThat(flash.array().read(0x20999, 3)).containsOnly(0);
            assertThat(flash.lockedBlocks()).isEqualTo(locked);
        }
    }

    private Bench cutOff() {
        Bench board = board(before, "");
        board.killAfter(MID_BLOCK);
        assertThatThrownBy(() -> board.write(backups, IMAGE)).isInstanceOf(Bench.Killed.class);
        board.revive();
        return board;
    }

    private Bench board(byte[] contents, String keys) {
        Bench board = new Bench("amd16", REACH, keys);
        boards.add(board);
        Flash flash = board.flash();
        for (Block block : flash.blocks()) {
            catchThrowable(() -> flash.erase(block));
            flash.program(
                    block, flash.read(block), Arrays.copyOfRange(contents, (int) block.offset(), (int) block.end()));
        }
        return board;
    }

    private static byte[] written(byte[] contents) {
        byte[] result = contents.clone();
        System.arraycopy(IMAGE.segments().get(0).bytes(), 0, result, (int) IMAGE.start(), BLOCK);
        return result;
    }
}
