package io.iopctl.firmware.update;

import io.iopctl.error.DeviceException;
import io.iopctl.firmware.flash.Block;
import io.iopctl.firmware.internal.Sha256;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * One write's folder: the old and the new contents of its blocks, and how far it got. Every change is on disk before
 * its method returns.
 */
final class Journal {
    static final String FILE = "journal";

    private final Path folder;
    private final Origin origin;
    private final Map<Block, SavedBlock> blocks = new LinkedHashMap<>();
    private State state;

    /** Where the write is, as a whole. */
    enum State {
        WRITING,
        RESTORING,
        FINISHED
    }

    /** Which of a block's two versions. */
    enum Version {
        OLD("old.bin"),
        NEW("new.bin");

        private final String file;

        Version(String file) {
            this.file = file;
        }
    }

    /**
     * The board that was written.
     *
     * @param rest a digest of the blocks, within the first {@code reach} bytes, that the write leaves alone
     */
    record Origin(String started, String board, String chip, long reach, String rest) {}

    private Journal(Path folder, Origin origin, List<SavedBlock> saved, State state) {
        this.folder = folder;
        this.origin = origin;
        this.state = state;
        saved.forEach(block -> blocks.put(block.block(), block));
    }

    /** Fills an empty folder. The journal comes last, so a folder without one was never acted on. */
    static Journal create(Path folder, Origin origin, List<Step> changes) throws IOException {
        Durable.write(
                folder.resolve(Version.OLD.file),
                changes.stream().map(Step::present).toList());
        Durable.write(
                folder.resolve(Version.NEW.file),
                changes.stream().map(Step::wanted).toList());
        Journal journal =
                new Journal(folder, origin, changes.stream().map(SavedBlock::of).toList(), State.WRITING);
        journal.save();
        return journal;
    }

    /** The same write in another empty folder. */
    Journal copyTo(Path other) throws IOException {
        for (Version version : Version.values()) {
            Durable.write(other.resolve(version.file), List.of(Files.readAllBytes(folder.resolve(version.file))));
        }
        Journal copy = new Journal(other, origin, blocks(), state);
        copy.save();
        return copy;
    }

    /** Removes a folder that was never acted on. */
    static void remove(Path folder) throws IOException {
        for (String file : List.of(FILE, Version.OLD.file, Version.NEW.file)) {
            Files.deleteIfExists(folder.resolve(file));
        }
        Files.delete(folder);
    }

    static Journal read(Path folder) {
        try {
            JournalText text = JournalText.parse(Files.readString(folder.resolve(FILE), StandardCharsets.ISO_8859_1));
            return new Journal(folder, text.origin(), text.blocks(), text.state());
        } catch (IOException e) {
            throw new DeviceException(
                    "cannot read " + folder.resolve(FILE) + ": " + UserFiles.reason(e) + ". It may record an unfinished"
                            + " write, so nothing was changed. Move its folder away to go on without it",
                    e);
        }
    }

    Path folder() {
        return folder;
    }

    Origin origin() {
        return origin;
    }

    State state() {
        return state;
    }

    boolean isFinished() {
        return state == State.FINISHED;
    }

    /** In address order. */
    List<SavedBlock> blocks() {
        return List.copyOf(blocks.values());
    }

    SavedBlock saved(Block block) {
        return Objects.requireNonNull(blocks.get(block));
    }

    /** One version of every block, checked against its digest. */
    Map<Block, byte[]> contents(Version version) {
        Path file = folder.resolve(version.file);
        Map<Block, byte[]> contents = new HashMap<>();
        try (InputStream in = Files.newInputStream(file)) {
            for (SavedBlock saved : blocks.values()) {
                byte[] data = in.readNBytes(saved.block().size());
                if (!Sha256.of(data).equals(version == Version.OLD ? saved.oldDigest() : saved.newDigest())) {
                    throw new IOException("its copy of " + saved.block() + " is damaged");
                }
                contents.put(saved.block(), data);
            }
        } catch (IOException e) {
            throw new DeviceException("cannot use " + file + ": " + UserFiles.reason(e) + ". Nothing was changed", e);
        }
        return contents;
    }

    /** Notes that work begins. */
    void begin(State next) {
        // Once a restore has begun, blocks may be on their way to either version.
        state = state == State.RESTORING ? state : next;
        saveOrThrow();
    }

    void update(SavedBlock saved) {
        blocks.put(saved.block(), saved);
        saveOrThrow();
    }

    /** Notes that a block was verified. This may wait for the next save: at worst the block is written again. */
    void settle(Block block) {
        blocks.put(block, saved(block).in(SavedBlock.State.SETTLED));
    }

    void finish() {
        state = State.FINISHED;
        saveOrThrow();
    }

    private void saveOrThrow() {
        try {
            save();
        } catch (IOException e) {
            throw new DeviceException("cannot write " + folder.resolve(FILE) + ": " + UserFiles.reason(e), e);
        }
    }

    private void save() throws IOException {
        String text = new JournalText(origin, state, blocks()).format();
        Durable.write(folder.resolve(FILE), List.of(text.getBytes(StandardCharsets.ISO_8859_1)));
    }
}
