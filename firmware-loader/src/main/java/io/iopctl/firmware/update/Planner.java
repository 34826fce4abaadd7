package io.iopctl.firmware.update;

import io.iopctl.driver.internal.Ranges;
import io.iopctl.error.BadInputException;
import io.iopctl.error.RefusedException;
import io.iopctl.firmware.flash.Block;
import io.iopctl.firmware.flash.Flash;
import io.iopctl.firmware.image.Image;
import io.iopctl.firmware.internal.Sha256;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Works out one change, from the flash as it is and from the journals of earlier ones. It changes neither. */
final class Planner {
    private final Flash flash;
    private final Snapshot snapshot;
    private final String board;
    private final Backups backups;
    private final Claim claim;
    private final List<String> warnings = new ArrayList<>();

    Planner(Flash flash, Progress progress, String board, Backups backups, Claim claim) {
        this.flash = flash;
        this.snapshot = new Snapshot(flash, progress);
        this.board = board;
        this.backups = backups;
        this.claim = claim;
    }

    Plan write(Image image) {
        Ranges.check("flash", flash.array().size(), image.start(), image.end() - image.start());
        List<Block> covered = flash.blocks().stream()
                .filter(block -> image.touches(block.offset(), block.size()))
                .toList();
        Optional<Recognition> unfinished = backups.newestFirst().allMatch(Journal::isFinished)
                ? Optional.empty()
                : lastWrite().filter(found -> !found.journal().isFinished());
        if (unfinished.isPresent()) {
            Journal journal = unfinished.get().journal();
            if (repeats(journal, image, covered)) {
                return resume(unfinished.get(), Journal.Version.NEW);
            }
            if (!holdsOnly(journal, SavedBlock::oldDigest) && !holdsOnly(journal, SavedBlock::newDigest)) {
                throw new RefusedException("a different write to this flash, begun "
                        + journal.origin().started()
                        + ", was cut off. Run that command again to finish it, or 'iopctl flash restore' to undo it;"
                        + " its backup is " + journal.folder() + ". Nothing was changed");
            }
        }
        List<Step> steps = covered.stream()
                .map(block -> new Step(block, snapshot.of(block), overlaid(image, block, snapshot.of(block)), false))
                .toList();
        return new Plan(steps, Optional.empty(), () -> newJournal(steps), warnings);
    }

    Plan restore(Optional<Path> backup) {
        Recognition found = backup.map(this::named)
                .or(this::lastWrite)
                .orElseThrow(() -> new RefusedException("no backup in " + backups.root() + " is of this board as it is"
                        + " now, so nothing was changed"
                        + warnings.stream().map(warning -> "; " + warning).collect(Collectors.joining())
                        + ". If you know better, pass --backup FOLDER --board same"));
        return resume(found, Journal.Version.OLD);
    }

    private Recognition named(Path folder) {
        if (!Files.isRegularFile(folder.resolve(Journal.FILE))) {
            throw new BadInputException(folder + " is not a backup: it has no file '" + Journal.FILE + "'");
        }
        Journal journal = Journal.read(folder);
        Recognition found =
                claim == Claim.SAME ? Recognition.claimed(journal, snapshot) : Recognition.of(journal, board, snapshot);
        if (found.verdict() != Recognition.Verdict.SAME) {
            throw new RefusedException("the backup " + folder + " is not of this board as it is now: " + found.reason()
                    + ". Nothing was changed. If you know that it is this board's, pass --board same");
        }
        return found;
    }

    /** The newest journal that accounts for what this flash holds. Older ones of the same board are overtaken. */
    private Optional<Recognition> lastWrite() {
        List<Recognition> strangers = new ArrayList<>();
        Optional<Recognition> own = backups.newestFirst()
                .map(journal -> Recognition.of(journal, board, snapshot))
                .filter(found -> isOwn(found, strangers))
                .findFirst();
        if (own.isEmpty() && !strangers.isEmpty()) {
            Journal newest = strangers.get(0).journal();
            if (claim == Claim.SAME) {
                return Optional.of(Recognition.claimed(newest, snapshot));
            }
            warnings.add("the unfinished write in " + newest.folder() + " is taken for another board's, and kept: "
                    + strangers.get(0).reason());
        }
        return own;
    }

    /** Collects the unfinished journals that are not this board's. */
    private boolean isOwn(Recognition found, List<Recognition> strangers) {
        boolean doubt = found.verdict() == Recognition.Verdict.DOUBT;
        if (doubt && claim == Claim.CHECK) {
            throw new RefusedException("cannot tell whether the unfinished write in "
                    + found.journal().folder()
                    + " was to this board: " + found.reason()
                    + ". Nothing was changed. Pass --board same or --board other");
        }
        boolean own = found.verdict() == Recognition.Verdict.SAME || (doubt && claim == Claim.SAME);
        if (!own && !found.journal().isFinished()) {
            strangers.add(found);
        }
        return own;
    }

    /** Whether writing this image over the journal's old contents is the very write that it records. */
    private boolean repeats(Journal journal, Image image, List<Block> covered) {
        Map<Block, byte[]> old = journal.contents(Journal.Version.OLD);
        return covered.containsAll(old.keySet())
                && covered.stream().allMatch(block -> {
                    byte[] saved = old.get(block);
                    return saved == null
                            ? Arrays.equals(overlaid(image, block, snapshot.of(block)), snapshot.of(block))
                            : Sha256.of(overlaid(image, block, saved))
                                    .equals(journal.saved(block).newDigest());
                });
    }

    private boolean holdsOnly(Journal journal, Function<SavedBlock, String> digest) {
        return journal.blocks().stream().allMatch(saved -> digest.apply(saved).equals(snapshot.digest(saved.block())));
    }

    private Plan resume(Recognition found, Journal.Version goal) {
        Journal journal = found.journal();
        Map<Block, byte[]> wanted = journal.contents(goal);
        List<Step> steps = journal.blocks().stream()
                .map(saved -> new Step(
                        saved.block(),
                        snapshot.of(saved.block()),
                        Objects.requireNonNull(wanted.get(saved.block())),
                        !saved.isSettled()))
                .toList();
        Supplier<Journal> opening = () -> {
            // Without damage this may be a twin of the board that was cut off, which still needs the journal as it is.
            boolean maybeTwin = !journal.isFinished() && !found.damaged();
            // A backup from elsewhere may be read-only or someone else's, and the next run would not look there.
            Journal own = maybeTwin || !backups.holds(journal.folder()) ? backups.add(journal::copyTo) : journal;
            own.begin(goal == Journal.Version.OLD ? Journal.State.RESTORING : Journal.State.WRITING);
            return own;
        };
        return new Plan(steps, Optional.of(journal), opening, warnings);
    }

    private Journal newJournal(List<Step> steps) {
        List<Step> changes = steps.stream().filter(Step::changes).toList();
        Journal.Origin origin = new Journal.Origin(
                Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
                board,
                snapshot.chip(),
                snapshot.reach(),
                snapshot.digestWithout(
                        changes.stream().map(Step::block).collect(Collectors.toSet()), snapshot.reach()));
        return backups.add(folder -> Journal.create(folder, origin, changes));
    }

    private static byte[] overlaid(Image image, Block block, byte[] base) {
        byte[] result = base.clone();
        image.copyInto(block.offset(), result);
        return result;
    }
}
