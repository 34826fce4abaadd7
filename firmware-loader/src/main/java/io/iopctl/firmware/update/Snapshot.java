package io.iopctl.firmware.update;

import io.iopctl.error.CancelledException;
import io.iopctl.firmware.flash.Block;
import io.iopctl.firmware.flash.Flash;
import io.iopctl.firmware.internal.Sha256;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** What the flash holds while a change is planned. Each block is read at most once. */
final class Snapshot {
    private final Flash flash;
    private final Progress progress;
    private final Map<Block, byte[]> contents = new HashMap<>();
    private final Map<Block, String> digests = new HashMap<>();
    private long bytesRead;

    Snapshot(Flash flash, Progress progress) {
        this.flash = flash;
        this.progress = progress;
    }

    String chip() {
        return flash.chip() + ", " + flash.chip().regions();
    }

    /** How much of the chip the window shows. A board whose boot code is gone may have another window than before. */
    long reach() {
        return flash.array().size();
    }

    boolean has(Block block) {
        return flash.blocks().contains(block);
    }

    byte[] of(Block block) {
        return contents.computeIfAbsent(block, this::read);
    }

    String digest(Block block) {
        return digests.computeIfAbsent(block, unused -> Sha256.of(of(block)));
    }

    /** One digest of all the other blocks below a limit. */
    String digestWithout(Set<Block> excluded, long limit) {
        String all = flash.blocks().stream()
                .filter(block -> block.end() <= limit && !excluded.contains(block))
                .map(this::digest)
                .collect(Collectors.joining());
        return Sha256.of(all.getBytes(StandardCharsets.US_ASCII));
    }

    private byte[] read(Block block) {
        CancelledException.throwIfInterrupted();
        byte[] data = flash.read(block);
        bytesRead += data.length;
        progress.advance("reading", bytesRead, flash.array().size());
        return data;
    }
}
