package io.iopctl.cli.command.hostinterface;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.Location;
import io.iopctl.driver.sdma.Channel;
import io.iopctl.driver.sdma.Transfer;
import io.iopctl.regmap.Register;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "sdma", description = "Move bytes between the SRAM and the host by DMA. Needs VFIO and an overlay.")
final class SdmaCommand extends Subcommand implements Runnable {
    SdmaCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        status();
    }

    @Command(
            name = "status",
            aliases = "show",
            description = "Show whether SDMA can be used, and each channel's counter. This is the default.")
    void status() {
        Board board = session.board();
        Json result = Json.object();
        Table table = new Table();
        for (Channel channel : Channel.values()) {
            Location counter = board.at("sdma." + channel + "_ICAR");
            Register register = counter.register().orElseThrow();
            long value = counter.read();
            long finished = register.field("COUNTER").extract(value);
            long acknowledged = register.field("ACK").extract(value);
            Optional<String> why = board.sram().whyNoDma(channel);
            result.put(
                    channel.label(),
                    Json.object()
                            .put("available", why.isEmpty())
                            .put("reason", why)
                            .put("counter", finished)
                            .put("acknowledged", acknowledged));
            table.row(
                    channel.label(),
                    "counter " + finished + ", acknowledged " + acknowledged,
                    why.map(reason -> "unavailable: " + reason).orElse("available"));
        }
        reportOn(board.map().unit("sdma").facts(), result, table.lines());
    }

    @Command(name = "read", description = "Read whole dwords of SRAM into a file, or show them.")
    void read(
            @Mixin SramFiles.Reading what,
            @Option(names = "--swap", description = "Turn the channel's byte swap on.") boolean swap) {
        new SramFiles(session).read(what, board -> {
            Transfer transfer = new Transfer(Channel.L2H, what.offset, new byte[what.length], swap);
            board.sdma().requireAvailable(Channel.L2H);
            board.gate().admitForReal("read by DMA");
            board.sdma().run(transfer);
            return transfer.data();
        });
    }

    @Command(name = "write", description = "Write a file of whole dwords to the SRAM.")
    void write(
            @Mixin SramFiles.Writing what,
            @Option(names = "--swap", description = "Turn the channel's byte swap on.") boolean swap) {
        new SramFiles(session)
                .write(what, (board, data) -> board.sdma().run(new Transfer(Channel.H2L, what.offset, data, swap)));
    }
}
