package io.iopctl.cli.output;

import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** A file that appears whole or not at all. It is prepared first, so that a bad name costs no access to the board. */
public final class OutputFile implements AutoCloseable {
    private final Path file;
    private final Path draft;

    private OutputFile(Path file, Path draft) {
        this.file = file;
        this.draft = draft;
    }

    public static OutputFile prepare(Path named) {
        if (Files.isDirectory(named)) {
            throw new BadInputException("cannot write " + named + ": it is a folder");
        }
        try {
            // A pipe or a device is written in place, and a link keeps pointing at its file.
            if (Files.exists(named) && (!Files.isRegularFile(named) || isOwnDescriptor(named))) {
                return new OutputFile(named, named);
            }
            Path file = Files.exists(named) ? named.toRealPath() : named;
            Path draft = file.resolveSibling(
                    "." + file.getFileName() + "." + ProcessHandle.current().pid() + ".part");
            return new OutputFile(file, Files.createFile(draft));
        } catch (IOException e) {
            throw new BadInputException("cannot write " + named + ": " + UserFiles.reason(e), e);
        }
    }

    public void write(byte[] content) {
        try {
            // Appending, as the shell may have opened standard output with >>.
            Files.write(draft, content, StandardOpenOption.APPEND);
            if (!draft.equals(file)) {
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException e) {
            throw new DeviceException("cannot write " + file + ": " + UserFiles.reason(e), e);
        }
    }

    private static boolean isOwnDescriptor(Path named) {
        return named.toString().matches("/dev/(stdout|stderr|fd/\\d+)|/proc/self/fd/\\d+");
    }

    /** Removes the draft of a file that was never finished. */
    @Override
    public void close() {
        try {
            if (!draft.equals(file)) {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw new DeviceException("cannot remove " + draft + ": " + UserFiles.reason(e), e);
        }
    }
}
