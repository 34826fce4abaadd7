package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.iopctl.internal.os.ThisProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Locks, journals, backups and emulated boards stay private, and root is not led astray by another user's links. */
class OtherUsersTest {
    private static final int STRANGER = 4321;

    @TempDir
    Path folder;

    private Iopctl iopctl;

    @BeforeEach
    void setUp() {
        iopctl = new Iopctl(folder).withBoard("layout=8k,flash=amd16");
    }

    @Test
    void whatIsMadeIsForItsOwnerAlone() throws IOException {

        writeFlash().exits(0);

        for (String made :
                new String[] {"board", "board/run", ".local/state/iopctl", ".local/state/iopctl/flash/000001"}) {
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve(made))))
                    .as(made)
                    .isEqualTo("rwx------");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "board, folder",
        "board/board.state, file",
        "board/run, folder",
        "board/run/writer.lock, file",
        "board/run/borrowed-window, file",
        ".local, folder",
        ".local/state/iopctl, folder",
        ".local/state/iopctl/flash, folder",
        ".local/state/iopctl/flash/000001, folder"
    })
    void anotherUsersLinkIsNotFollowed(String name, String kind) throws IOException {
        assumeTrue(ThisProcess.isRoot(), "only root can give a link away");
        Path precious = iopctl.write("precious/file", "precious");
        Path link = folder.resolve(name);
        Files.createDirectories(link.getParent());
        giveAway(Files.createSymbolicLink(link, kind.equals("file") ? precious : precious.getParent()));

        writeFlash().fails(3, "refused", link.toString());

        assertThat(precious).hasContent("precious");
        assertThat(precious.getParent().toFile().list()).containsExactly("file");
    }

    /** As when sudo keeps the caller's HOME. */
    @ParameterizedTest
    @CsvSource({"board", ".local"})
    void anotherUsersFolderIsNotUsed(String name) throws IOException {
        assumeTrue(ThisProcess.isRoot(), "only root can give a folder away");
        Path theirs = giveAway(Files.createDirectory(folder.resolve(name)));

        writeFlash().fails(3, theirs + " belongs to another user");

        assertThat(theirs).isEmptyDirectory();
    }

    /** Through a narrow window, as a change reads all of the flash. */
    private Iopctl.Result writeFlash() {
        Path image = iopctl.write("image", "firmware");
        return iopctl.piping("pbi set 0 --size 32K\nflash write --boot-region \"" + image + "\"\n")
                .run("shell");
    }

    private static Path giveAway(Path path) throws IOException {
        return Files.setAttribute(path, "unix:uid", STRANGER, LinkOption.NOFOLLOW_LINKS);
    }
}
