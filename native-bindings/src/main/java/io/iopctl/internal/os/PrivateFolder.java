package io.iopctl.internal.os;

import io.iopctl.error.DeviceException;
import io.iopctl.error.RefusedException;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.OptionalLong;
import java.util.Set;

/** A folder that only this user can change. What is kept there is later written to a device, so it must be trusted. */
public final class PrivateFolder {
    private static final Set<PosixFilePermission> OWNER_ONLY = PosixFilePermissions.fromString("rwx------");

    private PrivateFolder() {}

    /** Makes the folder and its missing parents with mode 0700, or checks the one that is there. Returns it. */
    public static Path create(Path folder) {
        try {
            if (!folder.getFileSystem().supportedFileAttributeViews().contains("unix")) {
                return Files.createDirectories(folder);
            }
            Path parent = folder.toAbsolutePath().getParent();
            if (parent != null && Files.exists(parent, LinkOption.NOFOLLOW_LINKS)) {
                // Whoever owns the parent can swap the folder for another.
                refuseStranger(parent, true);
            }
            if (Files.isSymbolicLink(folder)) {
                throw refusal(folder, "is a symbolic link");
            }
            Files.createDirectories(folder, PosixFilePermissions.asFileAttribute(OWNER_ONLY));
            refuseStranger(folder, false);
            Files.setPosixFilePermissions(folder, OWNER_ONLY);
            return folder;
        } catch (FileAlreadyExistsException e) {
            throw refusal(folder, "has a file in its way");
        } catch (IOException e) {
            throw new DeviceException("cannot make the folder " + folder + ": " + UserFiles.reason(e), e);
        }
    }

    private static void refuseStranger(Path path, boolean trustRoot) throws IOException {
        OptionalLong user = ThisProcess.userId();
        long owner = Integer.toUnsignedLong((Integer) Files.getAttribute(path, "unix:uid", LinkOption.NOFOLLOW_LINKS));
        if (user.isPresent() && owner != user.getAsLong() && !(trustRoot && owner == 0)) {
            throw refusal(path, "belongs to another user (uid " + owner + ")");
        }
    }

    private static RefusedException refusal(Path folder, String fault) {
        return new RefusedException(folder + " " + fault
                + ", so it cannot hold locks and journals: remove it, or name another folder in IOPCTL_RUN_DIR");
    }
}
