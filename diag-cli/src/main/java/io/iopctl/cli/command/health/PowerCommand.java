package io.iopctl.cli.command.health;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.health.Power;
import io.iopctl.driver.health.Restoration;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "power",
        description = "Show or set the power state.",
        footer = {"", "Waking from D3hot may reset the function; its configuration is then put back."})
final class PowerCommand extends Subcommand implements Callable<Integer> {
    @Parameters(arity = "0..1", paramLabel = "d0|d1|d2|d3hot", description = "The state to go to.")
    private Power.@Nullable State wanted;

    PowerCommand(Session session) {
        super(session);
    }

    /** Not through VFIO unless that is asked for: the state would not outlive the process. */
    @Override
    public Integer call() {
        Board board = session.boardToInspect();
        Power power = new Power(board);
        Restoration result = new Restoration(List.of(), List.of());
        if (wanted != null && wanted != power.state()) {
            power.checkReachable(wanted);
            if (wanted != Power.State.D0) {
                session.confirm(board, "stops all memory accesses, and waking may reset what runs");
            } else if (power.state() == Power.State.D3HOT && power.wakingResets()) {
                session.confirm(board, "resets the function as it wakes");
            }
            result = power.set(wanted);
        }
        String state = power.state().label();
        List<String> supported =
                power.supported().stream().map(Power.State::label).toList();
        return RestorationView.report(
                output(),
                Json.object().put("state", state).put("supported", supported).put("wakingResets", power.wakingResets()),
                List.of("in " + state + "; it has " + String.join(", ", supported) + "; waking from D3hot "
                        + (power.wakingResets() ? "resets it" : "keeps its state")),
                result);
    }
}
