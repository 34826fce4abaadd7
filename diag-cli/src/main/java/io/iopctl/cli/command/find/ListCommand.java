package io.iopctl.cli.command.find;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.Session;
import io.iopctl.error.IopException;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.PciIds;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "list", description = "List the 4138xx boards of this machine, or the functions of a device.")
final class ListCommand extends Subcommand implements Runnable {
    @Option(
            names = {"-a", "--all"},
            description = "List every PCI function.")
    private boolean all;

    private final PciIds names = PciIds.system();
    private final List<Json> objects = new ArrayList<>();
    private final Table table = new Table().row("ADDRESS", "ID", "CHIP", "DRIVER", "NAME");

    ListCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        if (session.namedDevice().isPresent() && !all) {
            session.functionsToInspect().forEach(function -> add(function, true));
        } else {
            session.host().sysfs().functions().forEach(this::addLive);
        }
        output().report(() -> objects, () -> objects.isEmpty() ? List.of() : table.lines());
        if (objects.isEmpty()) {
            output().note(
                            all
                                    ? "this machine has no PCI function"
                                    : "no 4138xx board was found; --all lists every PCI function");
        }
    }

    /** One odd device must not spoil the listing. */
    private void addLive(PciAddress address) {
        try (PciFunction function = session.host().sysfs().open(address)) {
            add(function, all);
        } catch (IopException e) {
            output().note("passed over " + address + ": " + e.getMessage());
        }
    }

    private void add(PciFunction function, boolean evenUnrecognised) {
        FunctionInfo info = new FunctionInfo(function, false, names);
        if (evenUnrecognised || info.isRecognised()) {
            objects.add(info.summary());
            table.row(info.listRow());
        }
    }
}
