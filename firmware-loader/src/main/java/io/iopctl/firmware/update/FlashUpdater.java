package io.iopctl.firmware.update;

import io.iopctl.error.RefusedException;
import io.iopctl.firmware.flash.Block;
import io.iopctl.firmware.flash.Flash;
import io.iopctl.firmware.image.Image;
import io.iopctl.internal.Internal;
import io.iopctl.internal.text.Numbers;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Changes a flash without ever holding the only copy of anything in memory. Plan first, which only reads, then apply.
 * After an interruption, planning the same write again finishes it, and planning a restore undoes it.
 */
public final class FlashUpdater {
    private final Flash flash;
    private final String board;
    private final long bootRegionSize;
    private final Backups backups;
    private final Progress progress;

    /**
     * Makes no access. Get the one of a board from {@code BoardFlash.updater}.
     *
     * @param board one line that differs between boards, as far as they can be told apart
     * @hidden
     */
    @Internal
    public FlashUpdater(Flash flash, String board, long bootRegionSize, Path backups, Progress progress) {
        this.flash = flash;
        this.board = board;
        this.bootRegionSize = bootRegionSize;
        this.backups = new Backups(backups);
        this.progress = progress;
    }

    public Flash flash() {
        return flash;
    }

    /** Plans to write an image whose addresses are flash offsets. Every other byte is kept. */
    public Plan planWrite(Image image, Claim claim) {
        return new Planner(flash, progress, board, backups, claim).write(image);
    }

    /** Plans to put back what was there before this board's last write, or before the one whose backup is named. */
    public Plan planRestore(Optional<Path> backup, Claim claim) {
        return new Planner(flash, progress, board, backups, claim).restore(backup);
    }

    /** Refuses a plan that needs a permission which it lacks. */
    public void check(Plan plan, Set<Permission> permissions) {
        List<Block> changing = plan.changes().stream().map(Step::block).toList();
        if (changing.isEmpty()) {
            return;
        }
        if (changing.get(0).offset() < bootRegionSize
                && !permissions.contains(Permission.BOOT_REGION)
                && !plan.recovers()) {
            throw new RefusedException("refused to change " + changing.get(0) + ": the first "
                    + Numbers.size(bootRegionSize) + " hold boot code and the transport firmware, without which the"
                    + " board may not come up. Nothing was changed; pass --boot-region if you mean it");
        }
        if (!permissions.contains(Permission.UNLOCK)) {
            Optional<Block> locked =
                    flash.lockedBlocks().stream().filter(changing::contains).findFirst();
            if (locked.isPresent()) {
                throw new RefusedException("flash " + locked.get() + " is locked. Nothing was changed; pass --unlock to"
                        + " unlock it for this write");
            }
        }
    }

    /**
     * Saves the old contents, makes the change and verifies it. An interrupt stops it between two blocks.
     *
     * @return the backup's folder; empty if there was nothing to do
     */
    public Optional<Path> apply(Plan plan, Set<Permission> permissions) {
        check(plan, permissions);
        List<Step> changes = plan.changes();
        if (changes.isEmpty() && !plan.recovers()) {
            return Optional.empty();
        }
        return flash.whileUnlocked(changes.stream().map(Step::block).toList(), () -> {
            Journal journal = plan.openJournal();
            new Rewrite(flash, journal, progress, changes).run();
            return Optional.of(journal.folder());
        });
    }
}
