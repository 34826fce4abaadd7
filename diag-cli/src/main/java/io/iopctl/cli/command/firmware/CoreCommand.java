package io.iopctl.cli.command.firmware;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.StandIns;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.core.Cores;
import io.iopctl.internal.text.Numbers;
import io.iopctl.regmap.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "core",
        description = "Show, hold and release the cores. Needs an overlay: see 'iopctl regs gaps'.",
        footer = {"", "Core 0 runs the transport firmware, core 1 the application."})
final class CoreCommand extends Subcommand implements Runnable {
    CoreCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        status();
    }

    @Command(name = "status", aliases = "show", description = "Show which cores are held. This is the default.")
    void status() {
        Board board = session.boardToInspect();
        Cores cores = board.cores();
        List<Json> rows = new ArrayList<>();
        Table table = new Table();
        for (int core = 0; core < Cores.COUNT; core++) {
            boolean held = cores.isHeld(core);
            rows.add(Json.object().put("core", core).put("held", held));
            table.row("core " + core, held ? "held" : "released");
        }
        noteStandIn(board);
        output().report(() -> rows, table::lines);
    }

    @Command(name = "hold", description = "Hold a core in reset.")
    void hold(
            @Parameters(arity = "0..1", paramLabel = "CORE", description = "0 or 1. Default: both.") @Nullable
                    String core) {
        set(core, true, "stops the firmware, and loses whatever it has not written to disk");
    }

    @Command(name = "release", description = "Let a core start from the flash.")
    void release(
            @Parameters(arity = "0..1", paramLabel = "CORE", description = "0 or 1. Default: both.") @Nullable
                    String core) {
        set(core, false, "starts whatever the flash holds");
    }

    private void set(@Nullable String named, boolean held, String consequence) {
        List<Integer> chosen = named == null
                ? IntStream.range(0, Cores.COUNT).boxed().toList()
                : List.of(Numbers.parse("the core", named, 0, Cores.COUNT - 1));
        Board board = session.board();
        Cores cores = board.cores();
        cores.requireFacts();
        session.confirm(board, consequence);
        noteStandIn(board);
        chosen.forEach(core -> cores.setHeld(core, held));
        output().done(Json.object().put("cores", chosen).put("held", held));
    }

    private void noteStandIn(Board board) {
        Unit atu = board.map().unit(board.hostInterface().atuUnit());
        if (StandIns.among(atu.constants())) {
            output().note("the cores' bits in PCSR are a stand-in, made up for the emulator");
        }
    }
}
