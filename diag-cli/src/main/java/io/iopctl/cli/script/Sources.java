package io.iopctl.cli.script;

import io.iopctl.error.BadInputException;
import io.iopctl.firmware.internal.Sha256;
import io.iopctl.internal.text.Numbers;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A script's files. Each is read once, so that every board runs the text whose hash is recorded. */
public final class Sources {
    private final Map<Path, Source> files = new LinkedHashMap<>();
    private long bytesRead;

    /**
     * One file.
     *
     * @param path as the user or the including script named it
     */
    public record Source(Path path, String text, String sha256) {}

    public synchronized List<Source> all() {
        return List.copyOf(files.values());
    }

    synchronized Source read(Path file) {
        return files.computeIfAbsent(identity(file), unused -> {
            byte[] bytes = UserFiles.read(file, "the script", Limits.SOURCE_BYTES);
            bytesRead += bytes.length;
            if (bytesRead > Limits.SOURCE_BYTES) {
                throw new BadInputException(
                        "the script and its includes are larger than " + Numbers.size(Limits.SOURCE_BYTES));
            }
            return new Source(file, UserFiles.decode(bytes), Sha256.of(bytes));
        });
    }

    /** The same for every name of one file, as far as can be told: a pipe or a missing file has no real path. */
    public static Path identity(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException e) {
            return file.toAbsolutePath().normalize();
        }
    }
}
