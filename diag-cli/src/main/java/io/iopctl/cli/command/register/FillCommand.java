package io.iopctl.cli.command.register;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.error.CancelledException;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "fill",
        description = "Write one value, or a counting one, across a range of addresses.",
        footer = {"", "Example:", "  iopctl fill sram:0 4K 0xDEADBEEF"})
final class FillCommand extends Subcommand implements Runnable {
    @Parameters(index = "0", paramLabel = "ADDRESS", description = "Where to start, such as sram:0x100.")
    private String start;

    @Parameters(index = "1", paramLabel = "LENGTH", description = "In bytes.")
    private long length;

    @Parameters(index = "2", paramLabel = "VALUE", description = "What each access writes.")
    private long value;

    @Option(names = "--step", paramLabel = "N", description = "Add this to the value after each access.")
    private long step;

    @Mixin
    private final WidthOption width = new WidthOption();

    FillCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        AddressRange range = AddressRange.parse(session.target(start), length, width);
        Width accessWidth = range.width();
        accessWidth.checkFits(value);
        Board board = session.board();
        Region region = range.regionOn(board);
        session.confirm(board, "overwrites " + Numbers.size(length) + " at " + range.start());
        long next = value;
        for (long at = 0; at < length; at += accessWidth.bytes()) {
            CancelledException.throwIfInterrupted();
            region.write(range.start().offset() + at, accessWidth, next & accessWidth.allOnes());
            next += step;
        }
        output().done(Json.object().put("target", range.start().toString()).put("length", length));
    }
}
