package io.iopctl.internal.os;

import io.iopctl.error.DeviceException;
import io.iopctl.error.IopException;
import io.iopctl.error.RefusedException;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** A folder that only this user can change. What is kept there is later written to a device, so it must be trusted. */
public final class PrivateFolder {
    private static final Set<PosixFilePermission> OWNER_ONLY = PosixFilePermissions.fromString("rwx------");

    private PrivateFolder() {}

    /** Makes a folder of iopctl's own, or checks the one that is there and gives it mode 0700. Returns it. */
    public static Path create(Path folder) {
        if (Files.isSymbolicLink(folder)) {
            throw refusal(folder, "it is a symbolic link");
        }
        try {
            makeMissingSafely(folder);
            if (hasModes(folder)) {
                Files.setPosixFilePermissions(folder, OWNER_ONLY);
            }
            refuseStrangers(folder);
            return folder;
        } catch (IOException e) {
            throw cannotMake(folder, e);
        }
    }

    /** As {@link #create}, for a folder that the user chose: it keeps its mode, and may be the user's own link. */
    public static Path adopt(Path folder) {
        try {
            makeMissingSafely(folder);
            refuseStrangers(folder);
            return folder;
        } catch (IOException e) {
            throw cannotMake(folder, e);
        }
    }

    /** Makes what is missing of a folder with mode 0700. It checks and changes nothing that exists. */
    public static void makeMissing(Path folder) throws IOException {
        if (Files.isDirectory(folder)) {
            return;
        }
        if (hasModes(folder)) {
            Files.createDirectories(folder, PosixFilePermissions.asFileAttribute(OWNER_ONLY));
        } else {
            Files.createDirectories(folder);
        }
    }

    private static void makeMissingSafely(Path folder) throws IOException {
        // Whoever owns the parent can swap the folder for another.
        Path parent = Objects.requireNonNullElse(folder.toAbsolutePath().getParent(), folder);
        refuseIf(Ownership.whyUnsafe(parent), folder);
        makeMissing(folder);
        // Again, as someone else may have been first to make a part.
        refuseIf(Ownership.whyUnsafe(parent), folder);
        refuseIf(Ownership.whyForeign(folder), folder);
    }

    /** Another user's entry would date from a time when the folder was open. */
    private static void refuseStrangers(Path folder) throws IOException {
        refuseIf(Ownership.whyUnsafe(folder), folder);
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
            for (Path entry : entries) {
                refuseIf(Ownership.whyForeign(entry), folder);
            }
        }
    }

    private static boolean hasModes(Path folder) {
        return folder.getFileSystem().supportedFileAttributeViews().contains("posix");
    }

    private static void refuseIf(Optional<String> fault, Path folder) {
        if (fault.isPresent()) {
            throw refusal(folder, fault.get());
        }
    }

    private static IopException cannotMake(Path folder, IOException e) {
        return e instanceof FileAlreadyExistsException
                ? refusal(folder, "it has a file in its way")
                : new DeviceException("cannot make the folder " + folder + ": " + UserFiles.reason(e), e);
    }

    private static RefusedException refusal(Path folder, String fault) {
        return new RefusedException(
                "refused to use the folder " + folder + ": " + fault + ". Mend that, or name another"
                        + " place: IOPCTL_RUN_DIR for locks, XDG_STATE_HOME for backups and history");
    }
}
