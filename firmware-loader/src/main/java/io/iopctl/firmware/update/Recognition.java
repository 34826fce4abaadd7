package io.iopctl.firmware.update;

import io.iopctl.error.RefusedException;
import io.iopctl.firmware.flash.Block;
import io.iopctl.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Whether a journal is about the board at hand. IDs cannot settle that: boards of one model share them, and firmware
 * that was cut off no longer sets them. So the flash itself must look as the journal left it.
 *
 * @param reason why it is not, or may not be, the same board
 * @param damaged whether a block holds neither its old nor its new contents
 */
record Recognition(Journal journal, Verdict verdict, String reason, boolean damaged) {
    /** The answer. */
    enum Verdict {
        SAME,
        DOUBT,
        OTHER
    }

    static Recognition of(Journal journal, String board, Snapshot flash) {
        Optional<String> misfit = whyNoFit(journal, flash);
        if (misfit.isPresent()) {
            return other(journal, misfit.get());
        }
        List<SavedBlock> damaged = new ArrayList<>();
        for (SavedBlock saved : journal.blocks()) {
            if (!saved.isOldOrNew(flash.digest(saved.block()))) {
                if (saved.isSettled()) {
                    return other(journal, saved.block() + " holds something else");
                }
                damaged.add(saved);
            }
        }
        Optional<String> unlike = whyUnlike(journal, board, flash);
        Optional<String> healthy = damaged.stream()
                .filter(saved -> !looksCutOff(journal, saved, flash))
                .map(saved -> saved.block() + " has changed, yet does not look cut off")
                .findFirst();
        if (unlike.isEmpty() && healthy.isEmpty()) {
            return new Recognition(journal, Verdict.SAME, "", !damaged.isEmpty());
        }
        if (unlike.isPresent() && (damaged.isEmpty() || healthy.isPresent())) {
            return other(journal, unlike.get());
        }
        String reason = healthy.orElseGet(() -> "a block looks cut off, but " + unlike.orElseThrow());
        return new Recognition(journal, Verdict.DOUBT, reason, true);
    }

    /** Takes the user's word for it, though never for a flash with other blocks. */
    static Recognition claimed(Journal journal, Snapshot flash) {
        whyNoFit(journal, flash).ifPresent(reason -> {
            throw new RefusedException("cannot use " + journal.folder() + ": " + reason + ". Nothing was changed");
        });
        boolean damaged = journal.blocks().stream().anyMatch(saved -> !saved.isOldOrNew(flash.digest(saved.block())));
        return new Recognition(journal, Verdict.SAME, "", damaged);
    }

    private static Optional<String> whyNoFit(Journal journal, Snapshot flash) {
        if (!journal.origin().chip().equals(flash.chip())) {
            return Optional.of("it is for the flash '" + journal.origin().chip() + "'");
        }
        return journal.blocks().stream()
                .filter(saved -> !flash.has(saved.block()))
                .map(saved -> "its " + saved.block() + " is beyond the PBI window, which 'iopctl pbi set' can widen")
                .findFirst();
    }

    /** Compares what the write did not touch. */
    private static Optional<String> whyUnlike(Journal journal, String board, Snapshot flash) {
        Journal.Origin origin = journal.origin();
        if (!origin.board().equals(board)) {
            return Optional.of("the board's IDs were " + origin.board() + ", not " + board);
        }
        if (origin.reach() > flash.reach()) {
            return Optional.of("the PBI window showed " + Numbers.size(origin.reach()) + ", and now shows less");
        }
        Set<Block> written = journal.blocks().stream().map(SavedBlock::block).collect(Collectors.toSet());
        return origin.rest().equals(flash.digestWithout(written, origin.reach()))
                ? Optional.empty()
                : Optional.of("the blocks that it left alone differ");
    }

    /** Tells an interrupted operation from a sister board's healthy block, which differs by a serial number or so. */
    private static boolean looksCutOff(Journal journal, SavedBlock saved, Snapshot flash) {
        if (saved.leftDigest().equals(flash.digest(saved.block()))) {
            return true;
        }
        byte[] found = flash.of(saved.block());
        byte[] old =
                Objects.requireNonNull(journal.contents(Journal.Version.OLD).get(saved.block()));
        byte[] fresh =
                Objects.requireNonNull(journal.contents(Journal.Version.NEW).get(saved.block()));
        if (saved.state() == SavedBlock.State.PROGRAMMING) {
            return Bits.between(found, old, fresh);
        }
        boolean partlyProgrammed = Bits.allSetIn(fresh, found)
                || (journal.state() == Journal.State.RESTORING && Bits.allSetIn(old, found));
        return partlyProgrammed || !(Bits.mostlyIntact(found, old) || Bits.mostlyIntact(found, fresh));
    }

    private static Recognition other(Journal journal, String reason) {
        return new Recognition(journal, Verdict.OTHER, reason, false);
    }
}
