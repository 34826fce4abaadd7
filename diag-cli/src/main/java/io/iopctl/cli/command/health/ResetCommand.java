package io.iopctl.cli.command.health;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.DeviceSpec;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.health.Resets;
import io.iopctl.driver.health.Restoration;
import io.iopctl.error.RefusedException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "reset",
        description = "Reset the board, wait for it, and put its configuration back.",
        footer = {
            "",
            "function  by the kernel's first method that applies (the default)",
            "bus       from the bridge above, if the function is alone behind it",
            "internal  the cores and the internal bus of a 4138xx; the link stays up"
        })
final class ResetCommand extends Subcommand implements Callable<Integer> {
    @Parameters(arity = "0..1", paramLabel = "function|bus|internal", description = "What to reset.")
    private Kind kind = Kind.FUNCTION;

    enum Kind {
        FUNCTION,
        BUS,
        INTERNAL
    }

    ResetCommand(Session session) {
        super(session);
    }

    @Override
    public Integer call() {
        // Opening VFIO would reset the board before its windows could be saved.
        Board board = kind == Kind.INTERNAL ? recognised(session.board()) : session.boardToInspect();
        if (session.device() instanceof DeviceSpec.Dump) {
            throw new RefusedException(board.name() + " is a saved copy and cannot be reset");
        }
        session.confirm(board, "stops the firmware and loses all that is in progress");
        String label = label(kind);
        Json json = Json.object().put("reset", label);
        if (session.options().dryRun() && kind != Kind.INTERNAL) {
            output().report(json.put("done", false), "would ask the host for a " + label + " reset of " + board.name());
            return ExitCode.OK;
        }
        Restoration result = reset(new Resets(board));
        boolean done = !session.options().dryRun();
        List<String> text = done ? List.of(board.name() + " answers after the " + label + " reset") : List.of();
        return RestorationView.report(output(), json.put("done", done), text, result);
    }

    /** The emulator has no kernel to choose a method; its one reset is that of its bus. */
    private Restoration reset(Resets resets) {
        if (kind == Kind.INTERNAL) {
            return resets.internal();
        }
        return kind == Kind.BUS && session.device() instanceof DeviceSpec.Live live
                ? session.host().sysfs().whileResetIsByBus(live.address(), resets::function)
                : resets.function();
    }
}
