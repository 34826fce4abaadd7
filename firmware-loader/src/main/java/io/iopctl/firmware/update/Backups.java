package io.iopctl.firmware.update;

import io.iopctl.error.DeviceException;
import io.iopctl.internal.os.PrivateFolder;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The folder of all journals. They are numbered, since a station's clock can go backwards. */
record Backups(Path root) {
    /** Fills a new folder. */
    @FunctionalInterface
    interface Filler {
        Journal fill(Path folder) throws IOException;
    }

    /** Each is read only when the stream gets to it. */
    Stream<Journal> newestFirst() {
        return folders().stream()
                .filter(folder -> Files.exists(folder.resolve(Journal.FILE)))
                .map(Journal::read);
    }

    Journal add(Filler filler) {
        try {
            Durable.createFolders(root);
            long number = folders().stream().mapToLong(Backups::number).max().orElse(0);
            Path folder;
            do {
                folder = root.resolve(String.format(Locale.ROOT, "%06d", ++number));
            } while (!Durable.createFolder(folder));
            return fillOrRemove(folder, filler);
        } catch (IOException e) {
            throw new DeviceException(
                    "cannot save a backup in " + root + ": " + UserFiles.reason(e) + ". The flash is never changed"
                            + " without one; make room, or name another place in XDG_STATE_HOME",
                    e);
        }
    }

    /** Whether a folder is one of these, and not a copy from elsewhere. */
    boolean holds(Path folder) {
        try {
            return Files.isDirectory(root)
                    && PrivateFolder.adopt(root)
                            .toRealPath()
                            .equals(folder.toRealPath().getParent());
        } catch (IOException e) {
            throw cannotRead(e);
        }
    }

    /** Half a backup would only keep the disk full. */
    private static Journal fillOrRemove(Path folder, Filler filler) throws IOException {
        try {
            return filler.fill(folder);
        } catch (IOException e) {
            try {
                Journal.remove(folder);
            } catch (IOException stays) {
                e.addSuppressed(stays);
            }
            throw e;
        }
    }

    private List<Path> folders() {
        if (!Files.isDirectory(root)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(PrivateFolder.adopt(root))) {
            return entries.filter(entry -> entry.getFileName().toString().matches("[0-9]{6,18}"))
                    .sorted(Comparator.comparingLong(Backups::number).reversed())
                    .toList();
        } catch (IOException e) {
            throw cannotRead(e);
        }
    }

    private DeviceException cannotRead(IOException e) {
        return new DeviceException("cannot read the backups in " + root + ": " + UserFiles.reason(e), e);
    }

    private static long number(Path folder) {
        return Long.parseLong(folder.getFileName().toString());
    }
}
