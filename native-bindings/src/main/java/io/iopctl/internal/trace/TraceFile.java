package io.iopctl.internal.trace;

import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.os.Draft;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a trace on their way to the disk. A failure is final, even if room appears: a write that got through
 * after a lost one could land in the middle of a flash command.
 */
final class TraceFile implements AutoCloseable {
    private static final int BUFFER_CHARACTERS = 8192;

    private final Path file;
    private final Draft draft;
    private final boolean durable;
    private final StringBuilder pending = new StringBuilder();
    private @Nullable IOException failure;

    TraceFile(Path file, boolean durable) {
        this.file = file;
        this.durable = durable && (Files.isRegularFile(file) || !Files.exists(file));
        try {
            draft = Draft.ofUserFile(file);
        } catch (IOException e) {
            throw new BadInputException(cannotWrite(e), e);
        }
    }

    /** An earlier file gives way only once the header is written. */
    void begin(List<String> header) {
        try {
            draft.stream().write((String.join("\n", header) + "\n").getBytes(StandardCharsets.UTF_8));
            draft.publish();
            if (durable) {
                draft.syncName();
            }
        } catch (IOException e) {
            throw new DeviceException(cannotWrite(e), e);
        }
    }

    void add(String line) {
        checkIntact();
        pending.append(line).append('\n');
        if (durable || pending.length() >= BUFFER_CHARACTERS) {
            flush(false);
        }
    }

    /** Returns once the lines are in the file, and if it is durable, on the disk. */
    void commit() {
        flush(durable);
    }

    void checkIntact() {
        if (failure != null) {
            throw new DeviceException(
                    cannotWrite(failure) + ". No access is made without its line, so the board is left as a kill would"
                            + " leave it; the next command puts a borrowed window back",
                    failure);
        }
    }

    @Override
    public void close() {
        try (draft) {
            flush(false);
        } catch (IOException e) {
            throw new DeviceException(cannotWrite(e), e);
        }
    }

    private void flush(boolean toDisk) {
        checkIntact();
        try {
            if (!pending.isEmpty()) {
                draft.stream().write(pending.toString().getBytes(StandardCharsets.UTF_8));
                pending.setLength(0);
            }
            if (toDisk) {
                draft.sync();
            }
        } catch (IOException e) {
            failure = e;
            checkIntact();
        }
    }

    private String cannotWrite(IOException e) {
        return "cannot write the trace " + file + ": " + UserFiles.reason(e);
    }
}
