package io.iopctl.firmware.update;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** A change to the flash, worked out but not made. */
public final class Plan {
    private final List<Step> steps;
    private final Optional<Journal> earlier;
    private final Supplier<Journal> opening;
    private final List<String> warnings;

    /** The supplier makes the backup durable, and gives the journal to record the change in. */
    Plan(List<Step> steps, Optional<Journal> earlier, Supplier<Journal> opening, List<String> warnings) {
        this.steps = List.copyOf(steps);
        this.earlier = earlier;
        this.opening = opening;
        this.warnings = List.copyOf(warnings);
    }

    /** Every block that was considered, in address order. */
    public List<Step> steps() {
        return steps;
    }

    /** The steps that do something. */
    public List<Step> changes() {
        return steps.stream().filter(Step::changes).toList();
    }

    /** The backup of the earlier write that this finishes or undoes. */
    public Optional<Path> earlierBackup() {
        return earlier.map(Journal::folder);
    }

    /** What the user should hear before the plan is applied, such as another board's unfinished write. */
    public List<String> warnings() {
        return warnings;
    }

    /** Whether this clears up after an interruption, which the user has allowed already. */
    boolean recovers() {
        return earlier.filter(journal -> !journal.isFinished()).isPresent();
    }

    Journal openJournal() {
        return opening.get();
    }
}
