package io.iopctl.cli.command.firmware;

import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Output;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.Session;
import io.iopctl.error.CancelledException;
import io.iopctl.firmware.BoardFlash;
import io.iopctl.firmware.flash.Block;
import io.iopctl.firmware.image.Image;
import io.iopctl.firmware.update.Claim;
import io.iopctl.firmware.update.FlashUpdater;
import io.iopctl.firmware.update.Permission;
import io.iopctl.firmware.update.Plan;
import io.iopctl.firmware.update.Step;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The options and the course of every command that changes the flash: plan, ask, apply, report. */
final class FlashChange {
    @Option(names = "--boot-region", description = "Allow changes to the first 2 MiB, which the board boots from.")
    private boolean bootRegion;

    @Option(names = "--unlock", description = "Unlock locked blocks, and lock them again afterwards.")
    private boolean unlock;

    @Option(
            names = "--board",
            paramLabel = "same|other",
            description = "Say whether an unfinished write was to this board, when iopctl cannot tell.")
    private Claim claim = Claim.CHECK;

    /** Gives what is to be written, at flash offsets, or refuses it if it does not fit in that size. */
    interface Placing {
        Image on(BoardFlash flash, long size);
    }

    /** What was done, or in a dry run would be. */
    record Result(Plan plan, boolean dryRun, Optional<Path> backup) {
        Json json() {
            return Json.object()
                    .put("dryRun", dryRun)
                    .put("changed", plan.changes().size())
                    .put("erased", erased())
                    .put("backup", backup.map(Path::toString))
                    .put("earlierBackup", plan.earlierBackup().map(Path::toString))
                    .put(
                            "blocks",
                            plan.steps().stream()
                                    .map(step -> Json.object()
                                            .put("block", step.block().index())
                                            .hex("offset", step.block().offset())
                                            .put("size", step.block().size())
                                            .put("action", step.action().label())
                                            .put("changedBytes", step.changedBytes()))
                                    .toList());
        }

        List<String> lines() {
            int changed = plan.changes().size();
            String counts = changed + " of " + plan.steps().size() + " blocks, " + erased() + " with an erase";
            if (!dryRun) {
                return changed == 0
                        ? List.of("the flash already holds this; nothing was erased or programmed")
                        : List.of("changed and verified " + counts, "backup: " + backup.orElseThrow());
            }
            Table table = new Table().row("BLOCK", "OFFSET", "SIZE", "ACTION", "BYTES THAT CHANGE");
            for (Step step : plan.steps()) {
                Block block = step.block();
                table.row(
                        block.index(),
                        Hex.of(block.offset(), 6),
                        Numbers.size(block.size()),
                        step.action().label(),
                        step.changedBytes());
            }
            return Stream.concat(table.lines().stream(), Stream.of("would change " + counts))
                    .toList();
        }

        void print(Output output) {
            output.report(this::json, this::lines);
        }

        private long erased() {
            return plan.steps().stream().filter(step -> step.action().erases()).count();
        }
    }

    Result write(Session session, Image image, OptionalLong offset) {
        return write(session, (flash, size) -> flash.place(image, offset, size));
    }

    Result write(Session session, Placing placing) {
        return run(
                session,
                "finishing",
                flash -> placing.on(flash, flash.window().region().size()),
                (flash, updater) -> updater.planWrite(
                        placing.on(flash, updater.flash().array().size()), claim));
    }

    Result restore(Session session, Optional<Path> backup) {
        return run(session, "undoing", flash -> {}, (flash, updater) -> updater.planRestore(backup, claim));
    }

    /** {@code checkFits} runs before the probe, which can crash a core. */
    private Result run(
            Session session,
            String verb,
            Consumer<BoardFlash> checkFits,
            BiFunction<BoardFlash, FlashUpdater, Plan> planning) {
        try (FlashAccess access = new FlashAccess(session)) {
            ProgressBars bars = new ProgressBars(session.host());
            BoardFlash flash = access.forPlanning();
            checkFits.accept(flash);
            FlashUpdater updater = flash.updater(access.backups(), bars);
            Plan plan;
            try (bars) {
                plan = planning.apply(flash, updater);
            }
            plan.warnings().forEach(session.output()::note);
            plan.earlierBackup().ifPresent(folder -> session.output().note(verb + " the write in " + folder));
            updater.check(plan, permissions());
            if (session.options().dryRun()) {
                return new Result(plan, true, Optional.empty());
            }
            if (!plan.changes().isEmpty()) {
                session.confirm(session.board(), "rewrites " + plan.changes().size() + " blocks of the flash");
            }
            try (bars) {
                return new Result(plan, false, updater.apply(plan, permissions()));
            } catch (CancelledException e) {
                session.output()
                        .note("stopped between two blocks. Run the same command again to finish, or 'iopctl flash"
                                + " restore' to go back");
                throw e;
            }
        }
    }

    private Set<Permission> permissions() {
        return Stream.of(Permission.values())
                .filter(permission -> permission == Permission.BOOT_REGION ? bootRegion : unlock)
                .collect(Collectors.toSet());
    }
}
