package io.iopctl.cli.command.register;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.LocationView;
import io.iopctl.cli.output.RegisterView;
import io.iopctl.cli.output.StandIns;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Location;
import io.iopctl.driver.Target;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Register;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "peek",
        description = "Read a register, a field or an address, with one access.",
        footer = {
            "",
            "Examples:",
            "  iopctl peek OISR --decode",
            "  iopctl peek PE_LSTS.WIDTH",
            "  iopctl peek cfg:0x06 -w 16"
        })
final class PeekCommand extends Subcommand implements Runnable {
    @Parameters(
            paramLabel = "TARGET",
            description = "OISR, OISR.DOORBELL, cfg:0x44, bar0:0x30, bus:0xFFD82480 or sram:0x100.")
    private String name;

    @Mixin
    private final WidthOption width = new WidthOption();

    @Option(names = "--decode", description = "Show every field, not just the value.")
    private boolean decode;

    PeekCommand(Session session) {
        super(session);
    }

    PeekCommand(Session session, String name) {
        super(session);
        this.name = name;
    }

    @Override
    public void run() {
        Target target = session.target(name);
        Width accessWidth = width.of(target);
        Location location = session.board().at(target, accessWidth);
        long whole = location.readWhole();
        String value = LocationView.hex(location, LocationView.valueIn(location, whole));
        StandIns.note(List.of(target), output());
        output().report(
                        () -> LocationView.json(location, whole),
                        () -> (decode ? location.register() : Optional.<Register>empty())
                                .map(register -> RegisterView.decoded(register, whole))
                                .orElse(List.of(value)));
    }
}
