package io.iopctl.internal.os;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.iopctl.error.RefusedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PrivateFolderTest {
    @TempDir
    Path base;

    @Test
    void makesTheFolderAndItsParentsForTheOwnerAlone() throws Exception {
        Path folder = base.resolve("a/b");

        assertThat(PrivateFolder.create(folder)).isEqualTo(folder);
        assertThat(PrivateFolder.create(folder)).isEqualTo(folder);
        for (Path made : new Path[] {folder, folder.getParent()}) {
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(made)))
                    .isEqualTo("rwx------");
        }
    }

    @Test
    void refusesALinkOrAFile() throws Exception {
        Path link = Files.createSymbolicLink(base.resolve("link"), base);
        Path file = Files.createFile(base.resolve("file"));

        assertThatThrownBy(() -> PrivateFolder.create(link))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("symbolic link");
        assertThatThrownBy(() -> PrivateFolder.create(file)).hasMessageContaining("a file in its way");
    }

    @Test
    void followsTheUsersOwnLinksButNotInACircle() throws Exception {
        Path real = Files.createDirectories(base.resolve("disk/real"));
        Path link = Files.createSymbolicLink(base.resolve("link"), Path.of("disk/../disk/real"));
        Path loop = Files.createSymbolicLink(base.resolve("loop"), Path.of("loop"));

        PrivateFolder.create(link.resolve("a/b"));

        assertThat(real.resolve("a/b")).isDirectory();
        assertThat(PrivateFolder.adopt(link)).isEqualTo(link);
        assertThatThrownBy(() -> PrivateFolder.create(loop.resolve("a"))).hasMessageContaining("loop");
    }

    @Test
    void rootRefusesAParentThatAnyoneCanRearrange() throws Exception {
        assumeTrue(ThisProcess.isRoot(), "the rule is for root");
        Files.setAttribute(base, "unix:mode", 0777);
        assertThatThrownBy(() -> PrivateFolder.create(base.resolve("a"))).hasMessageContaining("every user");

        Files.setAttribute(base, "unix:mode", 01777);
        assertThat(PrivateFolder.create(base.resolve("a"))).isDirectory();
    }

    @Test
    void refusesAnotherUsersFolderAndWhatIsInIt() throws Exception {
        assumeTrue(ThisProcess.isRoot(), "only root can give a folder away");
        Path theirs = Files.setAttribute(Files.createDirectory(base.resolve("theirs")), "unix:uid", 4321);

        assertThatThrownBy(() -> PrivateFolder.create(theirs)).hasMessageContaining("uid 4321");
        assertThatThrownBy(() -> PrivateFolder.create(theirs.resolve("inner"))).hasMessageContaining("uid 4321");
        assertThatThrownBy(() -> PrivateFolder.create(theirs.resolve("a/b/c"))).hasMessageContaining("uid 4321");
        assertThat(theirs).isEmptyDirectory();
    }
}
