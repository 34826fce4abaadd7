package io.iopctl.firmware.update;

import io.iopctl.internal.os.Draft;
import io.iopctl.internal.os.PrivateFolder;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Files that survive a power cut of the host, whole or not at all. */
final class Durable {
    private Durable() {}

    static void write(Path file, List<byte[]> parts) throws IOException {
        try (Draft draft = Draft.of(file)) {
            for (byte[] part : parts) {
                draft.stream().write(part);
            }
            draft.sync();
            draft.publish();
            draft.syncName();
        }
    }

    /** Makes a folder and its missing parents, for this user alone: a flash can hold secrets. */
    static void createFolders(Path folder) throws IOException {
        List<Path> missing = Stream.iterate(folder.toAbsolutePath(), Objects::nonNull, Path::getParent)
                .takeWhile(path -> !Files.exists(path))
                .toList();
        PrivateFolder.adopt(folder);
        for (Path made : missing) {
            Draft.syncNameOf(made);
        }
    }

    /** Returns false if the name is taken. */
    static boolean createFolder(Path folder) throws IOException {
        try {
            Files.createDirectory(
                    folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } catch (FileAlreadyExistsException e) {
            return false;
        }
        Draft.syncNameOf(folder);
        return true;
    }
}
