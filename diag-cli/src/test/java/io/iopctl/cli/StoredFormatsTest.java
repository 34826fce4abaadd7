package io.iopctl.cli;

import static io.iopctl.pci.testing.ImitationSysfs.BOARD;
import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.cli.snapshot.Snapshot;
import io.iopctl.internal.trace.Replay;
import io.iopctl.pci.Width;
import io.iopctl.pci.testing.ImitationSysfs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files in format 1 that every release must go on reading. Never regenerate them: a new format gets a new folder. */
class StoredFormatsTest {
    private static final Path STORED = Iopctl.ROOT.resolve("diag-cli/src/test/resources/formats/1");

    @TempDir
    Path folder;

    private Iopctl iopctl;

    @BeforeEach
    void setUp() {
        iopctl = new Iopctl(folder);
    }

    @Test
    void aSnapshot() {
        Snapshot snapshot = Snapshot.read(STORED.resolve("snapshot.json"));

        assertThat(snapshot.ids()).isEqualTo("8086:3310");
        assertThat(snapshot.values()).hasSize(197).containsEntry("mu.IMR1", 0x1234L);
    }

    /** Straight on the back end, as a command's accesses may change from one release to the next. */
    @Test
    void aTrace() {
        try (Replay replay = Replay.open(STORED.resolve("trace.txt"))) {
            assertThat(replay.bars()).hasSize(3);
            assertThat(replay.config().read32(0)).isEqualTo(0x3310_8086);
            replay.bar(0).write32(0x14, 0x1234);
            assertThat(replay.config().read(4, Width.WORD)).isEqualTo(2);
        }
    }

    @Test
    void anOverlay() {
        assertThat(iopctl.run("decode LEDS 2 --regs", STORED.resolve("overlay.regs"))
                        .text())
                .contains("STATE", "blinking");
    }

    @Test
    void aSupportBundle() throws IOException {
        assertThat(iopctl.run("info -d", "dump:" + STORED.resolve("bundle.zip")).text())
                .contains("8086:3310");

        Path newer = Files.copy(STORED.resolve("bundle.zip"), folder.resolve("newer.zip"));
        try (FileSystem zip = FileSystems.newFileSystem(newer)) {
            Files.writeString(zip.getPath("bundle.txt"), "iopctl-support-bundle 2\n");
        }
        iopctl.run("info -d", "dump:" + newer).fails(2, "newer iopctl");
    }

    @Test
    void aDriverBinding() throws IOException {
        new ImitationSysfs(iopctl.sysfs()).add(BOARD).load("arcmsr");
        copy("binding", iopctl.sysfs().resolve("run/" + BOARD));

        assertThat(iopctl.run("bind restore --dry-run -d " + BOARD).text()).contains("arcmsr/bind");
    }

    @Test
    void anEmulatedBoard() throws IOException {
        useStoredBoard();

        assertThat(iopctl.run("peek sram:0x40").text()).isEqualTo("0x00004138");
        assertThat(iopctl.run("peek IMR1 --json").json().get("value").asText()).endsWith("1234");
        assertThat(flash()).isEqualTo("the new firmware");
    }

    @Test
    void aFlashBackup() throws IOException {
        useStoredBoard();
        Path backup = folder.resolve(".local/state/iopctl/flash/000001");
        for (String file : List.of("journal", "old.bin", "new.bin")) {
            copy("backup/" + file, backup);
        }

        iopctl.run("flash restore --boot-region").exits(0);
        assertThat(flash()).isEqualTo("the old firmware");

        Files.writeString(backup.resolve("journal"), "iopctl-flash-journal 2\n");
        iopctl.run("flash erase --all --boot-region").fails(3, "a newer iopctl wrote it in format 2");
        assertThat(flash()).isEqualTo("the old firmware");
    }

    @Test
    void aBorrowedWindow() throws IOException {
        useStoredBoard();
        iopctl.run("poke cfg:0x44 0xFFE04000").exits(0);
        Path note = copy("borrowed-window", folder.resolve("board/run"));

        assertThat(iopctl.run("peek cfg:0x44").text()).isEqualTo("0xFF000000");
        assertThat(note).doesNotExist();

        Files.writeString(note, "format=2\n");
        iopctl.run("peek cfg:0x44").fails(3, "has format 2", "newer iopctl");
        assertThat(note).exists();
    }

    private void useStoredBoard() throws IOException {
        try (InputStream state = new GZIPInputStream(Files.newInputStream(STORED.resolve("board.state.gz")))) {
            Files.copy(state, Files.createDirectory(folder.resolve("board")).resolve("board.state"));
        }
        iopctl.withBoard("");
    }

    private String flash() throws IOException {
        iopctl.run("flash read --length 16", folder.resolve("flash.bin")).exits(0);
        return Files.readString(folder.resolve("flash.bin"), StandardCharsets.US_ASCII);
    }

    private static Path copy(String name, Path target) throws IOException {
        Path stored = STORED.resolve(name);
        return Files.copy(stored, Files.createDirectories(target).resolve(stored.getFileName()));
    }
}
