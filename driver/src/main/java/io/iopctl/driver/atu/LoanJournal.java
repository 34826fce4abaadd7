package io.iopctl.driver.atu;

import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.error.RefusedException;
import io.iopctl.internal.os.Draft;
import io.iopctl.internal.os.PrivateFolder;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Properties;

/**
 * Notes how a window was set before it is borrowed, so that the next run can put it back after {@code kill -9}. It
 * needs no sync: a power cut resets the window too.
 */
final class LoanJournal {
    private static final int FORMAT = 1;
    private static final String FILE = "borrowed-window";

    private final Optional<Path> folder;

    /**
     * A window's own setting.
     *
     * @param board the IDs of the board that it belongs to
     */
    record Entry(String board, int window, InboundRegisters.Setting home) {}

    LoanJournal(Optional<Path> folder) {
        this.folder = folder;
    }

    boolean exists() {
        return folder.filter(path -> Files.exists(path.resolve(FILE))).isPresent();
    }

    void write(Entry entry) {
        if (folder.isEmpty()) {
            return;
        }
        String text = "format=" + FORMAT + "\nboard=" + entry.board() + "\nwindow=" + entry.window()
                + "\nlimit=" + Hex.of(entry.home().limit())
                + "\ntranslate=" + Hex.of(entry.home().translate())
                + "\nupper-translate=" + Hex.of(entry.home().upperTranslate()) + "\n";
        PrivateFolder.create(folder.get());
        try (Draft draft = Draft.of(file())) {
            draft.finish(text.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new DeviceException(
                    "cannot write " + file() + ": " + UserFiles.reason(e)
                            + ". No window is borrowed without that note, so nothing was changed",
                    e);
        }
    }

    Entry read() {
        PrivateFolder.create(folder.orElseThrow());
        Properties values = new Properties();
        try (Reader reader = Files.newBufferedReader(file())) {
            values.load(reader);
            int format = Numbers.parse("format", values.getProperty("format", ""), 1, Integer.MAX_VALUE);
            if (format > FORMAT) {
                throw new RefusedException(file() + ", the note of a borrowed window, has format " + format
                        + ", and this iopctl reads format " + FORMAT + ". Let the newer iopctl put the window back");
            }
            return new Entry(
                    values.getProperty("board", ""),
                    Numbers.parse("window", values.getProperty("window", ""), 0, HostWindows.COUNT - 1),
                    new InboundRegisters.Setting(
                            Numbers.parse(values.getProperty("limit", "")),
                            Numbers.parse(values.getProperty("translate", "")),
                            Numbers.parse(values.getProperty("upper-translate", ""))));
        } catch (IOException | BadInputException | IllegalArgumentException e) {
            throw new DeviceException(
                    "cannot read " + file() + ", the note of a borrowed window: " + e.getMessage()
                            + ". Delete it, then check the windows with 'iopctl atu show'",
                    e);
        }
    }

    void delete() {
        try {
            if (folder.isPresent()) {
                Files.deleteIfExists(file());
            }
        } catch (IOException e) {
            throw new DeviceException("cannot delete " + file() + ": " + UserFiles.reason(e), e);
        }
    }

    private Path file() {
        return folder.orElseThrow().resolve(FILE);
    }
}
