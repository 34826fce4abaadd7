package io.iopctl.cli.command.register;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.LocationView;
import io.iopctl.cli.output.StandIns;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.Location;
import io.iopctl.driver.Target;
import io.iopctl.pci.Width;
import java.util.List;
import java.util.OptionalLong;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "poke",
        description = "Write a register, a field or an address.",
        footer = {
            "",
            "A field write keeps its neighbours, write-one-to-clear bits included.",
            "",
            "Examples:",
            "  iopctl poke OIMR.DOORBELL 1",
            "  iopctl poke sram:0x100 0xAB -w 8",
            "  iopctl poke core.ODR 1    # as the core would"
        })
final class PokeCommand extends Subcommand implements Runnable {
    @Parameters(index = "0", paramLabel = "TARGET", description = "As for peek.")
    private String name;

    @Parameters(index = "1", paramLabel = "VALUE", description = "For a field, not shifted.")
    private long value;

    @Mixin
    private final WidthOption width = new WidthOption();

    PokeCommand(Session session) {
        super(session);
    }

    PokeCommand(Session session, String name, long value) {
        super(session);
        this.name = name;
        this.value = value;
    }

    @Override
    public void run() {
        Target target = session.target(name);
        Width accessWidth = width.of(target);
        width.checkFits(target, value);
        Board board = session.board();
        Location location = board.at(target, accessWidth);
        OptionalLong before = session.writes().write(board, location, value).before();
        StandIns.note(List.of(target), output());
        Json result = Json.object().put("target", location.name()).put("value", LocationView.hex(location, value));
        before.ifPresent(old -> result.put("before", LocationView.hex(location, old)));
        output().done(result);
    }
}
