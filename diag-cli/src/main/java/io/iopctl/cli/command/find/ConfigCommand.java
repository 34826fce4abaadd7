package io.iopctl.cli.command.find;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.DeviceSpec;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.internal.Atlas;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.pci.dump.DumpFile;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;

@Command(name = "config", description = "Save configuration space.")
final class ConfigCommand extends Subcommand {
    ConfigCommand(Session session) {
        super(session);
    }

    @Command(name = "dump", description = "Print configuration space as text that 'lspci -F' and '-d dump:' read.")
    void dump() {
        Set<Integer> skipped =
                session.device() instanceof DeviceSpec.Dump ? Set.of() : harmfulToRead(session.boardToInspect());
        List<PciFunction> functions = session.functionsToInspect();
        output().report(
                        () -> functions.stream()
                                .map(function -> Json.object()
                                        .put("address", function.address().toString())
                                        .put("text", DumpFile.format(function, skipped)))
                                .toList(),
                        () -> functions.stream()
                                .flatMap(function ->
                                        DumpFile.format(function, skipped).lines())
                                .toList());
    }

    private static Set<Integer> harmfulToRead(Board board) {
        Atlas atlas = new Atlas(board);
        Region config = board.config().region();
        return IntStream.iterate(0, offset -> offset < config.size(), offset -> offset + Integer.BYTES)
                .filter(offset -> atlas.whyNotDump(config, offset, Width.DWORD).isPresent())
                .boxed()
                .collect(Collectors.toSet());
    }
}
