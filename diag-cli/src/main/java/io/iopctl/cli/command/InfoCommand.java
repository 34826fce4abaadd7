package io.iopctl.cli.command;

import io.iopctl.cli.session.Session;
import io.iopctl.pci.PciIds;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

@Command(name = "info", description = "Show a function's identity, BARs and capabilities.")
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
        output().report(
                        () -> functions.stream().map(FunctionInfo::json).toList(),
                        () -> functions.stream()
                                .flatMap(info -> Stream.concat(Stream.of(""), info.text().stream()))
                                .skip(1)
                                .toList());
    }
}
