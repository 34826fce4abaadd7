package io.iopctl.emulator.internal.state;

import io.iopctl.emulator.internal.setup.BoardKeys;
import io.iopctl.emulator.internal.setup.Setup;
import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.error.IopException;
import io.iopctl.error.RefusedException;
import io.iopctl.internal.os.Ownership;
import io.iopctl.internal.os.PrivateFolder;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.zip.CRC32;

/** The file in a board's folder: a header page, then tagged sections. docs/emulator.md has the layout. */
final class StateFile {
    private static final String NAME = "board.state";
    private static final byte[] MAGIC = "iopctl-emulator\n".getBytes(StandardCharsets.US_ASCII);
    private static final int FORMAT = 1;

    private static final int FORMAT_AT = 0x10;
    private static final int KEYS_CRC_AT = 0x14;
    private static final int LOCK_AT = 0x18;
    private static final int END_AT = 0x20;
    private static final int KEYS_AT = 0x40;
    private static final int HEADER_BYTES = 0x1000;

    private static final int TAG_BYTES = 56;
    private static final int SECTION_HEADER_BYTES = TAG_BYTES + Long.BYTES;

    private final Path folder;
    private final Path path;
    private final ByteBuffer header;

    /** Opens the folder's file, or first makes it for a board with these keys. */
    StateFile(Path folder, BoardKeys keys) {
        this.folder = folder;
        this.path = folder.resolve(NAME);
        try {
            refuseIf(Ownership.whyUnsafe(folder));
            if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
                create(keys);
            }
            refuseIf(Ownership.whyForeign(path));
            try (FileChannel file = open()) {
                if (file.size() < HEADER_BYTES) {
                    throw damaged("it is cut short");
                }
                header = map(file, 0, HEADER_BYTES);
            }
        } catch (IOException e) {
            throw unusable(e);
        }
        checkHeader();
    }

    SharedLock newLock() {
        return new SharedLock(header, LOCK_AT);
    }

    BoardKeys keys() {
        try {
            return Setup.parse(text(header, KEYS_AT, HEADER_BYTES - KEYS_AT)).keys();
        } catch (BadInputException e) {
            throw tooNew(String.valueOf(e.getMessage()));
        }
    }

    /** Maps a section, which is added, full of zeros, if the file lacks it. The caller holds the lock. */
    ByteBuffer section(String tag, int size) {
        try (FileChannel file = open()) {
            long end = header.getLong(END_AT);
            if (end < HEADER_BYTES || end > file.size()) {
                throw damaged("it is cut short");
            }
            ByteBuffer entry = buffer(SECTION_HEADER_BYTES);
            for (long at = HEADER_BYTES; at < end; at += span(entry.getLong(TAG_BYTES))) {
                file.read(entry.clear(), at);
                long stored = entry.getLong(TAG_BYTES);
                boolean wanted = text(entry, 0, TAG_BYTES).equals(tag);
                if (stored <= 0 || stored > end || span(stored) > end - at || (wanted && stored != size)) {
                    throw damaged("the section at " + Hex.of(at) + " has the wrong size");
                }
                if (wanted) {
                    return map(file, at + SECTION_HEADER_BYTES, size);
                }
            }
            return append(file, end, tag, size);
        } catch (IOException e) {
            throw unusable(e);
        }
    }

    BadInputException damaged(String how) {
        return new BadInputException(path + " is damaged: " + how + ". Delete it to start with a new board");
    }

    /** The zeros are really written, so that a full disk shows here and not as a fault on the mapping. */
    private ByteBuffer append(FileChannel file, long end, String tag, int size) throws IOException {
        ByteBuffer section = buffer((int) span(size));
        section.put(0, tag.getBytes(StandardCharsets.US_ASCII)).putLong(TAG_BYTES, size);
        while (section.hasRemaining()) {
            file.write(section, end + section.position());
        }
        header.putLong(END_AT, end + span(size));
        return map(file, end + SECTION_HEADER_BYTES, size);
    }

    /** The file appears whole or not at all, and the loser of a race uses the winner's. */
    private void create(BoardKeys keys) throws IOException {
        byte[] bytes = new byte[HEADER_BYTES];
        ByteBuffer page = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        page.put(0, MAGIC).putInt(FORMAT_AT, FORMAT);
        page.putLong(END_AT, HEADER_BYTES).put(KEYS_AT, keys.text().getBytes(StandardCharsets.US_ASCII));
        page.putInt(KEYS_CRC_AT, keysCrc(page));
        PrivateFolder.makeMissing(folder);
        Path draft = Files.createTempFile(folder, NAME, ".new");
        try {
            Files.write(draft, bytes);
            publishUnlessBeaten(draft);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private void publishUnlessBeaten(Path draft) throws IOException {
        try {
            Files.createLink(path, draft);
        } catch (FileSystemException e) {
            if (!Files.exists(path)) {
                // Some file systems have no hard links.
                Files.move(draft, path);
            }
        }
    }

    private void refuseIf(Optional<String> fault) {
        if (fault.isPresent()) {
            throw new RefusedException(
                    "refused to keep the emulated board in " + folder + ": " + fault.get() + ". Name another folder");
        }
    }

    private void checkHeader() {
        if (!header.slice(0, MAGIC.length).equals(ByteBuffer.wrap(MAGIC))) {
            throw new BadInputException(path + " is not an emulated board's state: name another folder");
        }
        int format = header.getInt(FORMAT_AT);
        if (format > FORMAT) {
            throw tooNew("it has format " + format + ", and this iopctl reads format " + FORMAT);
        }
        if (format != FORMAT || header.getInt(KEYS_CRC_AT) != keysCrc(header)) {
            throw damaged("its header fails its check");
        }
    }

    private FileChannel open() throws IOException {
        return FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
    }

    private BadInputException tooNew(String why) {
        return new BadInputException(path + " was written by a newer iopctl: " + why);
    }

    private IopException unusable(IOException e) {
        if (e instanceof ClosedByInterruptException && Thread.interrupted()) {
            return new CancelledException();
        }
        String why = e instanceof FileAlreadyExistsException ? "it is not a folder" : UserFiles.reason(e);
        return new BadInputException("cannot keep the emulated board in " + folder + ": " + why, e);
    }

    private static long span(long size) {
        return SECTION_HEADER_BYTES + ((size + SECTION_HEADER_BYTES - 1) & -SECTION_HEADER_BYTES);
    }

    private static int keysCrc(ByteBuffer page) {
        CRC32 crc = new CRC32();
        crc.update(page.slice(KEYS_AT, HEADER_BYTES - KEYS_AT));
        return (int) crc.getValue();
    }

    private static String text(ByteBuffer buffer, int at, int length) {
        return StandardCharsets.US_ASCII
                .decode(buffer.slice(at, length))
                .toString()
                .trim();
    }

    private static ByteBuffer buffer(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static ByteBuffer map(FileChannel file, long at, int size) throws IOException {
        return file.map(FileChannel.MapMode.READ_WRITE, at, size).order(ByteOrder.LITTLE_ENDIAN);
    }
}
