package io.iopctl.cli.output;

import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.os.Draft;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import java.nio.file.Path;

/** A file that appears whole or not at all. It is prepared first, so that a bad name costs no access to the board. */
public final class OutputFile implements AutoCloseable {
    private final Path file;
    private final Draft draft;

    private OutputFile(Path file, Draft draft) {
        this.file = file;
        this.draft = draft;
    }

    public static OutputFile prepare(Path file) {
        try {
            return new OutputFile(file, Draft.ofUserFile(file));
        } catch (IOException e) {
            throw new BadInputException(cannotWrite(file, e), e);
        }
    }

    public void write(byte[] content) {
        try {
            draft.finish(content);
        } catch (IOException e) {
            throw new DeviceException(cannotWrite(file, e), e);
        }
    }

    /** Removes the draft of a file that was never finished. */
    @Override
    public void close() {
        try {
            draft.close();
        } catch (IOException e) {
            throw new DeviceException(cannotWrite(file, e), e);
        }
    }

    private static String cannotWrite(Path file, IOException e) {
        return "cannot write " + file + ": " + UserFiles.reason(e);
    }
}
