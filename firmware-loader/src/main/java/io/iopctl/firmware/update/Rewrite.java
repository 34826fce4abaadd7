package io.iopctl.firmware.update;

import io.iopctl.error.CancelledException;
import io.iopctl.error.DeviceException;
import io.iopctl.firmware.flash.Block;
import io.iopctl.firmware.flash.Flash;
import io.iopctl.firmware.flash.FlashException;
import io.iopctl.firmware.internal.Sha256;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Carries out steps. The journal names a block before the chip is told anything about it. */
final class Rewrite {
    private final Flash flash;
    private final Journal journal;
    private final Progress progress;
    private final List<Step> steps;
    private final List<Block> done = new ArrayList<>();
    private final long totalBytes;

    Rewrite(Flash flash, Journal journal, Progress progress, List<Step> changes) {
        this.flash = flash;
        this.journal = journal;
        this.progress = progress;
        // A block that was cut off is mended before another is put at risk.
        steps = changes.stream()
                .sorted(Comparator.comparing(step -> journal.saved(step.block()).isSettled()))
                .toList();
        totalBytes = steps.stream().mapToLong(step -> step.block().size()).sum();
    }

    void run() {
        try {
            writeAll();
            verifyAll();
            journal.finish();
        } catch (DeviceException e) {
            throw new DeviceException(e.getMessage() + ". " + whatIsLeft(), e);
        }
    }

    /** A write stops at a bad block. A restore goes on, to save what it can. */
    private void writeAll() {
        List<FlashException> failures = new ArrayList<>();
        long bytes = 0;
        progress.advance("writing", bytes, totalBytes);
        for (Step step : steps) {
            CancelledException.throwIfInterrupted();
            try {
                write(step);
                done.add(step.block());
            } catch (FlashException e) {
                noteFailure(step);
                failures.add(e);
                if (journal.state() != Journal.State.RESTORING) {
                    break;
                }
            }
            bytes += step.block().size();
            progress.advance("writing", bytes, totalBytes);
        }
        if (!failures.isEmpty()) {
            throw failures.get(0);
        }
    }

    private void write(Step step) {
        Block block = step.block();
        boolean erase = step.action().erases();
        journal.update(journal.saved(block).in(erase ? SavedBlock.State.ERASING : SavedBlock.State.PROGRAMMING));
        if (erase) {
            erase(step);
        }
        flash.program(block, erase ? Flash.erased(block.size()) : step.present(), step.wanted());
        flash.verify(block, step.wanted());
        journal.settle(block);
    }

    /** A bit that will not erase was 0 in the old contents too, so a restore may well succeed without it. */
    private void erase(Step step) {
        try {
            flash.erase(step.block());
        } catch (FlashException e) {
            boolean harmless = e.kind() == FlashException.Kind.ERASE
                    && journal.state() == Journal.State.RESTORING
                    && Bits.allSetIn(step.wanted(), flash.read(step.block()));
            if (!harmless) {
                throw e;
            }
        }
    }

    /** A broken address line lets a later block overwrite an earlier one, which only a second pass shows. */
    private void verifyAll() {
        long bytes = 0;
        for (Step step : steps) {
            CancelledException.throwIfInterrupted();
            try {
                flash.verify(step.block(), step.wanted());
            } catch (FlashException e) {
                done.remove(step.block());
                noteFailure(step);
                throw e;
            }
            bytes += step.block().size();
            progress.advance("verifying", bytes, totalBytes);
        }
    }

    /** Records what the chip left, by which the board will be recognised. */
    private void noteFailure(Step step) {
        SavedBlock saved = journal.saved(step.block());
        String left = Sha256.of(flash.read(step.block()));
        boolean untouched = left.equals(saved.oldDigest());
        journal.update(saved.leftAs(left).in(untouched ? SavedBlock.State.SETTLED : SavedBlock.State.ERASING));
    }

    private String whatIsLeft() {
        String doubtful = journal.blocks().stream()
                .filter(saved -> !saved.isSettled())
                .map(saved -> ", and " + saved.block() + " may be damaged")
                .collect(Collectors.joining());
        return done.size() + " of " + steps.size() + " blocks are done" + doubtful + ". The old contents are safe in "
                + journal.folder() + ": run the same command again to finish, or 'iopctl flash restore' to go back";
    }
}
