package io.iopctl.cli.command.find;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.DeviceSpec;
import io.iopctl.cli.session.Session;
import io.iopctl.error.BadInputException;
import io.iopctl.error.RefusedException;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.sysfs.DriverBinding;
import io.iopctl.pci.sysfs.Sysfs;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "bind",
        description = "Bind a function to vfio-pci, to no driver, or to the one it had.",
        footer = {"", "DMA and interrupts need vfio-pci. Load it first: modprobe vfio-pci"})
final class BindCommand extends Subcommand implements Runnable {
    @Parameters(paramLabel = "vfio|none|restore", description = "The driver to bind.")
    private DriverBinding.Target target;

    BindCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        if (!(session.device() instanceof DeviceSpec.Live live)) {
            throw new BadInputException(
                    "only a function of this machine has a kernel driver; give its address with -d");
        }
        PciAddress address = live.address();
        if (session.options().readOnly()) {
            throw new RefusedException("refused to change the driver of " + address + ": --read-only was given");
        }
        Sysfs sysfs = session.host().sysfs();
        DriverBinding binding = sysfs.binding(address);
        List<String> plan = binding.plan(target);
        if (session.options().dryRun()) {
            output().report(
                            () -> Json.object()
                                    .put("address", address.toString())
                                    .put("plan", plan),
                            () -> plan);
            return;
        }
        Optional<String> current = sysfs.driverOf(address).filter(driver -> !driver.equals("vfio-pci"));
        if (current.isPresent() && !plan.isEmpty()) {
            session.confirm("This takes " + address + " away from the driver " + current.get()
                    + "; any disks behind it vanish from the system.");
        }
        // Unbinding from vfio-pci would wait for ever for a REPL that holds the device open.
        session.closeBoard();
        Optional<String> driver = switch (target) {
            case VFIO -> binding.toVfio();
            case NONE -> binding.toNone();
            case RESTORE -> binding.restore();
        };
        output().report(
                        Json.object().put("address", address.toString()).put("driver", driver),
                        address + " is bound to " + driver.orElse("no driver"));
    }
}
