package io.iopctl.cli.health;

import io.iopctl.cli.health.Finding.Level;
import io.iopctl.cli.session.DeviceSpec;
import io.iopctl.internal.linux.DeviceFolder;
import io.iopctl.internal.linux.Host;
import io.iopctl.internal.linux.IommuGroup;
import io.iopctl.internal.os.ThisProcess;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.sysfs.Sysfs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Whether this machine lets this user drive a function. */
final class HostChecks {
    /** Moving the whole SRAM both ways at once takes half of it. */
    private static final long ENOUGH_MEMLOCK = 4 << 20;

    private static final Pattern CHOSEN = Pattern.compile("\\[(\\w+)]");
    private static final String RUN_AS_ROOT = "run iopctl as root, with sudo";

    private final Sysfs sysfs;
    private final Host host;

    HostChecks(Sysfs sysfs) {
        this.sysfs = sysfs;
        host = Host.at(sysfs.root());
    }

    /** What can be said when there is no function to look at. */
    List<Finding> withoutDevice() {
        Finding privilege = ThisProcess.isRoot()
                ? Finding.ok("privilege", "running as root")
                : new Finding(
                        "privilege",
                        Level.PROBLEM,
                        "not running as root, so a board with its maker's IDs cannot be recognised",
                        RUN_AS_ROOT);
        return List.of(privilege, lockdown(false), memlock(ThisProcess.isRoot(), ThisProcess.lockableBytes()));
    }

    List<Finding> of(DeviceSpec.Live device) {
        DeviceFolder folder = DeviceFolder.existing(host, device.address());
        boolean vfio = folder.driver().filter(IommuGroup.VFIO_DRIVER::equals).isPresent();
        boolean wantsVfio = vfio || device.route() == DeviceSpec.Route.VFIO;
        Optional<IommuGroup> group = IommuGroup.of(folder);
        boolean mayOpenGroup =
                vfio && group.filter(it -> Files.isWritable(it.node())).isPresent();
        List<Finding> findings = new ArrayList<>();
        Finding.attempt("privilege", () -> Optional.of(privilege(folder, mayOpenGroup)))
                .ifPresent(findings::add);
        findings.add(lockdown(vfio));
        findings.add(driver(folder, wantsVfio));
        findings.add(iommu(group, wantsVfio));
        group.ifPresent(present -> findings.add(neighbours(present, wantsVfio)));
        findings.add(memlock(ThisProcess.isRoot(), ThisProcess.lockableBytes()));
        return findings;
    }

    /** Measured, since root in a container may lack what a user with capabilities has. */
    private Finding privilege(DeviceFolder folder, boolean mayOpenGroup) {
        long readable;
        try (PciFunction function = sysfs.open(folder.address())) {
            readable = function.config().size();
        }
        boolean cut = readable < folder.file("config").toFile().length();
        if (!cut && Files.isWritable(folder.file("config"))) {
            return Finding.ok("privilege", "configuration space can be read and written");
        }
        String message = cut
                ? "only the first " + readable + " bytes of configuration space can be read"
                : "configuration space cannot be written";
        return new Finding(
                "privilege",
                mayOpenGroup ? Level.WARNING : Level.PROBLEM,
                message + (mayOpenGroup ? ", except through VFIO" : ""),
                ThisProcess.isRoot()
                        ? "leave the container, or give it CAP_SYS_ADMIN and a writable /sys"
                        : RUN_AS_ROOT);
    }

    private Finding lockdown(boolean vfio) {
        Matcher mode;
        try {
            mode = CHOSEN.matcher(Files.readString(host.sys().resolve("kernel/security/lockdown")));
        } catch (IOException e) {
            return new Finding("lockdown", Level.NOTE, "the kernel does not say whether it is locked down", "");
        }
        if (!mode.find() || mode.group(1).equals("none")) {
            return Finding.ok("lockdown", "off");
        }
        return new Finding(
                "lockdown",
                vfio ? Level.NOTE : Level.PROBLEM,
                "kernel lockdown (" + mode.group(1) + ") forbids writes and BARs through sysfs, even for root",
                vfio ? "" : "use VFIO, after 'iopctl bind vfio', or turn Secure Boot off");
    }

    private Finding driver(DeviceFolder folder, boolean wantsVfio) {
        Optional<String> driver = folder.driver();
        if (driver.filter(IommuGroup.VFIO_DRIVER::equals).isPresent()) {
            return Finding.ok("driver", "bound to vfio-pci");
        }
        String bind = (Files.isDirectory(host.driver(IommuGroup.VFIO_DRIVER))
                        ? ""
                        : "'modprobe vfio-pci disable_idle_d3=1', then ")
                + "'iopctl -d " + folder.address() + " bind vfio'";
        if (driver.isEmpty()) {
            return new Finding(
                    "driver",
                    wantsVfio ? Level.PROBLEM : Level.NOTE,
                    "no driver is bound, so there is no DMA and there are no interrupts",
                    bind);
        }
        return new Finding(
                "driver",
                wantsVfio ? Level.PROBLEM : Level.WARNING,
                "the kernel driver " + driver.get() + " is bound, so writes are refused",
                "stop what uses the board and unmount its disks, then " + bind);
    }

    private static Finding iommu(Optional<IommuGroup> group, boolean wantsVfio) {
        String cure = "enable the IOMMU (VT-d or AMD-Vi) in the firmware setup, and on Intel boot with intel_iommu=on";
        if (group.isEmpty()) {
            return new Finding(
                    "iommu",
                    wantsVfio ? Level.PROBLEM : Level.WARNING,
                    "the function is in no IOMMU group, so VFIO cannot take it",
                    cure);
        }
        return group.get().isUnprotected()
                ? new Finding("iommu", Level.WARNING, "VFIO runs in no-IOMMU mode, which has no DMA", cure)
                : Finding.ok("iommu", "in group " + group.get().number());
    }

    private static Finding neighbours(IommuGroup group, boolean wantsVfio) {
        Map<PciAddress, String> blockers = group.blockers();
        if (blockers.isEmpty()) {
            return Finding.ok("group", "no neighbour keeps VFIO from the group");
        }
        return new Finding(
                "group",
                wantsVfio ? Level.PROBLEM : Level.WARNING,
                blockers.entrySet().stream()
                                .map(blocker -> blocker.getKey() + " is bound to " + blocker.getValue())
                                .collect(Collectors.joining(" and "))
                        + ", which keeps VFIO from group " + group.number(),
                blockers.keySet().stream()
                                .map(member -> "'iopctl -d " + member + " bind none'")
                                .collect(Collectors.joining(" and "))
                        + " if the host can do without; else move the board to another slot");
    }

    static Finding memlock(boolean root, OptionalLong limit) {
        if (root || limit.isEmpty()) {
            return Finding.ok("memlock", "no limit on DMA memory");
        }
        String message = "DMA memory is limited to " + Numbers.size(limit.getAsLong());
        return limit.getAsLong() >= ENOUGH_MEMLOCK
                ? Finding.ok("memlock", message)
                : new Finding(
                        "memlock",
                        Level.WARNING,
                        message + "; allow at least " + Numbers.size(ENOUGH_MEMLOCK),
                        "raise 'ulimit -l', through memlock in /etc/security/limits.conf, or run as root");
    }
}
