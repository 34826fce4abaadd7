package io.iopctl.cli.command.peripheral;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.command.Switch;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.sc.Bridge;
import java.util.Locale;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "sc", description = "Use the system controller: the bus bridge and the arbiter.")
final class ScCommand extends Subcommand implements Runnable {
    ScCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        status();
    }

    @Command(
            name = "status",
            aliases = "show",
            description = "Show the bridge's window and error log, and the arbiter. This is the default.")
    void status() {
        Board board = session.board();
        Bridge.Window window = board.bridge().window();
        boolean covers = window.covers(board.addresses().sram());
        Optional<Bridge.LoggedError> error = board.bridge().loggedError();
        Json grants = Json.object();
        Table table = new Table()
                .row(
                        "bridge window",
                        window.label() + (covers ? ", which covers" : ", which does not cover") + " the SRAM")
                .row("bridge error", error.map(Bridge.LoggedError::label).orElse("none"));
        board.arbiter().grants().forEach((initiator, granted) -> {
            grants.put(initiator, granted);
            table.row("arbiter " + initiator, onOff(granted));
        });
        output().report(
                        () -> Json.object()
                                .put("window", json(window).put("coversSram", covers))
                                .put(
                                        "error",
                                        error.map(logged -> Json.object()
                                                .hex("address", logged.address())
                                                .put("more", logged.more())))
                                .put("arbiter", grants),
                        table::lines);
    }

    @Command(name = "cover-sram", description = "Move the bridge's window onto the SRAM, unless it covers it already.")
    void coverSram() {
        Board board = session.board();
        Bridge.Window before = board.bridge().window();
        boolean moving = !before.covers(board.addresses().sram());
        if (moving) {
            session.confirm(board, "moves the bridge's window, which firmware may rely on,");
            board.bridge().coverSram();
        }
        output().done(Json.object().put("moved", moving).put("before", json(before)));
    }

    @Command(name = "clear", description = "Clear the bridge's error log.")
    void clear() {
        session.board().bridge().clearError();
        output().done(Json.object().put("cleared", true));
    }

    @Command(
            name = "arbiter",
            description = "Give or deny an initiator the internal bus. The host's own ATU is never denied it.")
    void arbiter(
            @Parameters(index = "0", paramLabel = "INITIATOR", description = "As 'sc status' names them.")
                    String initiator,
            @Parameters(index = "1", paramLabel = "on|off") Switch state) {
        Board board = session.board();
        boolean granted = state == Switch.ON;
        board.arbiter().checkGrant(initiator, granted);
        if (!granted) {
            session.confirm(board, "stalls " + initiator + " at its next access to the internal bus");
        }
        board.arbiter().setGrant(initiator, granted);
        output().done(Json.object().put("arbiter", Json.object().put(initiator.toLowerCase(Locale.ROOT), granted)));
    }

    private static Json json(Bridge.Window window) {
        return Json.object().hex("address", window.start()).put("size", window.size());
    }
}
