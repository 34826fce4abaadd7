package io.iopctl.cli.command.firmware;

import io.iopctl.cli.command.Destination;
import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.firmware.image.OptionRom;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "rom", description = "Read the expansion ROM and check it. Exits with 1 if it is not sound.")
final class RomCommand extends Subcommand implements Callable<Integer> {
    @Parameters(arity = "0..1", paramLabel = "FILE", description = "Also save it here. - is standard output.")
    private @Nullable Path file;

    RomCommand(Session session) {
        super(session);
    }

    @Override
    public Integer call() {
        try (Destination copy = new Destination(file, output())) {
            Board board = session.boardToInspect();
            byte[] content = board.function().readRom();
            copy.write(content);
            OptionRom rom = OptionRom.parse(content);
            copy.unlessStandardOutput(() ->
                    output().report(() -> RomView.json(rom).put("size", content.length), () -> RomView.lines(rom)));
            String ids = board.config().header().ids();
            if (!rom.entries().isEmpty()
                    && rom.entries().stream().noneMatch(entry -> entry.ids().equals(ids))) {
                output().note("no image has this function's IDs, " + ids + ", so host firmware may pass the ROM over");
            }
            return rom.problems().isEmpty() ? ExitCode.OK : ExitCode.FAILED;
        }
    }
}
