package io.iopctl.driver.smcu;

import io.iopctl.driver.AbortedAccessException;
import io.iopctl.error.CancelledException;
import io.iopctl.pci.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds bad words by the log and rewrites only those, since firmware may be changing the others. */
final class Scrubber {
    /** The log is read once a block: steady polling slows the SRAM's other users (p535). */
    private static final int BLOCK_BYTES = 4096;

    private final SramController controller;
    private final Region sram;

    Scrubber(SramController controller, Region sram) {
        this.controller = controller;
        this.sram = sram;
    }

    List<EccError> run(long start, long end) {
        List<EccError> found = new ArrayList<>();
        for (long block = start; block < end; block += BLOCK_BYTES) {
            CancelledException.throwIfInterrupted();
            long blockEnd = Math.min(end, block + BLOCK_BYTES);
            // The log holds one error, so a block that has any is gone through again word by word.
            Optional<EccError> first = firstError(block, blockEnd);
            for (long word = block; first.isPresent() && word < blockEnd; word += Integer.BYTES) {
                boolean knownToAbort = first.get().multiBit() && first.get().offset() == word;
                (knownToAbort ? first : scrubWord(word)).ifPresent(found::add);
            }
        }
        return found;
    }

    private Optional<EccError> scrubWord(long offset) {
        Optional<EccError> error =
                firstError(offset, offset + Integer.BYTES).filter(logged -> logged.offset() == offset);
        if (error.isPresent() && !error.get().multiBit()) {
            sram.write32(offset, sram.read32(offset));
            controller.clearLog();
        }
        return error;
    }

    private Optional<EccError> firstError(long start, long end) {
        try {
            for (long offset = start; offset < end; offset += Integer.BYTES) {
                sram.read32(offset);
            }
        } catch (AbortedAccessException e) {
            // An uncorrectable word aborts its read (p533). An abort that is not in the log has another cause.
            return Optional.of(takeLog().orElseThrow(() -> e));
        }
        return takeLog();
    }

    private Optional<EccError> takeLog() {
        Optional<EccError> error = controller.loggedError();
        if (error.isPresent()) {
            controller.clearLog();
        }
        return error;
    }
}
