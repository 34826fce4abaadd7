package io.iopctl.internal.os;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;

/** Finds where another user has a hold on a path. Root is trusted. Each answer is a clause for a message. */
public final class Ownership {
    private static final OptionalLong USER = ThisProcess.userId();
    private static final long ROOT = 0;

    /** The kernel's own limit. */
    private static final int MOST_LINKS = 40;

    private static final int STICKY = 1 << 9;
    private static final int OTHERS_WRITE = 1 << 1;

    private Ownership() {}

    /**
     * Why files cannot safely be made in a folder: another user owns a link on the way to it, or could swap its
     * entries. A folder that does not exist yet is judged by the nearest that does.
     */
    public static Optional<String> whyUnsafe(Path folder) throws IOException {
        if (USER.isEmpty()) {
            return Optional.empty();
        }
        Path path = folder.toAbsolutePath();
        int links = 0;
        for (Optional<Path> link = firstLink(path); link.isPresent(); link = firstLink(path)) {
            Optional<String> foreign = whyForeign(link.get());
            if (foreign.isPresent()) {
                return foreign.map(clause -> "the link " + clause);
            }
            if (++links > MOST_LINKS) {
                throw new FileSystemException(folder.toString(), null, "its symbolic links form a loop");
            }
            path = following(link.get(), path);
        }
        while (!Files.exists(path) && path.getParent() != null) {
            path = path.getParent();
        }
        if (USER.getAsLong() == ROOT && (attribute(path, "mode") & (STICKY | OTHERS_WRITE)) == OTHERS_WRITE) {
            return Optional.of("every user may change " + path);
        }
        return whyForeign(path);
    }

    /** Why an entry, which may be a link or absent, is not this user's or root's. */
    public static Optional<String> whyForeign(Path entry) throws IOException {
        if (USER.isEmpty()) {
            return Optional.empty();
        }
        try {
            long owner = attribute(entry, "uid");
            return owner == USER.getAsLong() || owner == ROOT
                    ? Optional.empty()
                    : Optional.of(entry + " belongs to another user (uid " + owner + ")");
        } catch (NoSuchFileException absent) {
            return Optional.empty();
        }
    }

    private static Optional<Path> firstLink(Path path) {
        Path start = path.getFileSystem().getPath("/");
        for (Path name : path) {
            start = start.resolve(name);
            if (Files.isSymbolicLink(start)) {
                return Optional.of(start);
            }
        }
        return Optional.empty();
    }

    /** The path with a link at its start replaced by the link's target. */
    private static Path following(Path link, Path path) throws IOException {
        Path target = link.resolveSibling(Files.readSymbolicLink(link));
        return link.equals(path) ? target : target.resolve(path.subpath(link.getNameCount(), path.getNameCount()));
    }

    private static long attribute(Path path, String name) throws IOException {
        return Integer.toUnsignedLong((Integer) Files.getAttribute(path, "unix:" + name, LinkOption.NOFOLLOW_LINKS));
    }
}
