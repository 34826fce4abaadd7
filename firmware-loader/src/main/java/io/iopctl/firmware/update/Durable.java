package io.iopctl.firmware.update;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Objects;

/** Files that survive a power cut of the host, whole or not at all. */
final class Durable {
    private Durable() {}

    static void write(Path file, List<byte[]> parts) throws IOException {
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
            for (byte[] part : parts) {
                out.write(part);
            }
            out.getFD().sync();
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        syncNameOf(file);
    }

    /** Makes a folder and its missing parents, for this user alone: a flash can hold secrets. */
    static void createFolders(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            createFolders(Objects.requireNonNull(folder.toAbsolutePath().getParent()));
            if (!createFolder(folder) && !Files.isDirectory(folder)) {
                throw new IOException(folder + " is not a folder");
            }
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
        syncNameOf(folder);
        return true;
    }

    /** An asynchronous channel, because an interrupt would close an ordinary one and fail the sync. */
    private static void syncNameOf(Path file) throws IOException {
        try (AsynchronousFileChannel folder =
                AsynchronousFileChannel.open(file.toAbsolutePath().getParent(), StandardOpenOption.READ)) {
            folder.force(true);
        }
    }
}
