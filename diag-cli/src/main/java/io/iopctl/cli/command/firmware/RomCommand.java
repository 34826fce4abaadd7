package io.iopctl.cli.command.firmware;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.OutputFile;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.error.Cleanup;
import io.iopctl.firmware.image.OptionRom;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "rom", description = "Read the expansion ROM and check it. Exits with 1 if it is not sound.")
final class RomCommand extends Subcommand implements Callable<Integer> {
    @Parameters(arity = "0..1", paramLabel = "FILE", description = "Also save it here.")
    private @Nullable Path file;

    RomCommand(Session session) {
        super(session);
    }

    @Override
    public Integer call() {
        try (Cleanup cleanup = new Cleanup()) {
            Optional<OutputFile> copy = Optional.ofNullable(file).map(OutputFile::prepare);
            copy.ifPresent(target -> cleanup.add(target::close));
            Board board = session.boardToInspect();
            byte[] content = board.function().readRom();
            copy.ifPresent(target -> target.write(content));
            OptionRom rom = OptionRom.parse(content);
            output().report(() -> json(rom).put("size", content.length), () -> lines(rom));
            String ids = board.config().header().ids();
            if (!rom.entries().isEmpty()
                    && rom.entries().stream().noneMatch(entry -> entry.ids().equals(ids))) {
                output().note("no image has this function's IDs, " + ids + ", so host firmware may pass the ROM over");
            }
            return rom.problems().isEmpty() ? ExitCode.OK : ExitCode.FAILED;
        }
    }

    static Json json(OptionRom rom) {
        return Json.object()
                .put("sound", rom.problems().isEmpty())
                .put(
                        "images",
                        rom.entries().stream()
                                .map(entry -> Json.object()
                                        .hex("offset", entry.offset())
                                        .put("size", entry.size())
                                        .put("vendor", Hex.of(entry.vendor(), 4))
                                        .put("device", Hex.of(entry.device(), 4))
                                        .put("class", Hex.of(entry.classCode(), 6))
                                        .put("code", entry.codeName())
                                        .put("last", entry.last()))
                                .toList())
                .put("problems", rom.problems());
    }

    static List<String> lines(OptionRom rom) {
        Table table = new Table();
        for (OptionRom.Entry entry : rom.entries()) {
            table.row(
                    "ROM image",
                    Hex.of(entry.offset()),
                    Numbers.size(entry.size()),
                    entry.ids(),
                    "class " + Hex.of(entry.classCode(), 6),
                    entry.codeName());
        }
        Stream<String> verdict = rom.problems().isEmpty()
                ? Stream.of("the ROM is sound")
                : rom.problems().stream().map(problem -> "the ROM is not sound: " + problem);
        return Stream.concat(table.lines().stream(), verdict).toList();
    }
}
