package io.iopctl.cli.command.find;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.session.DeviceSpec;
import io.iopctl.cli.session.Session;
import io.iopctl.pci.PciIds;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

@Command(name = "info", description = "Show a function's identity, BARs, capabilities, straps and clocks.")
final class InfoCommand extends Subcommand implements Runnable {
    InfoCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        PciIds names = PciIds.system();
        List<FunctionInfo> functions = session.functionsToInspect().stream()
                .map(function -> new FunctionInfo(function, session.options().assumeChip(), names))
                .toList();
        StrapsView straps =
                session.device() instanceof DeviceSpec.Dump ? StrapsView.NONE : StrapsView.of(session.boardToInspect());
        output().report(
                        () -> functions.stream().map(info -> info.json(straps)).toList(),
                        () -> functions.stream()
                                .flatMap(info -> Stream.concat(Stream.of(""), info.text(straps).stream()))
                                .skip(1)
                                .toList());
    }
}
