package io.iopctl.pci.sysfs;

import io.iopctl.internal.linux.DeviceFolder;
import io.iopctl.internal.linux.Host;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.VpdStore;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The PCI bus as Linux shows it in {@code /sys}. */
public final class Sysfs {
    private final Host host;

    Sysfs(Host host) {
        this.host = host;
    }

    /** {@code /sys}, or the folder that {@code IOPCTL_SYSFS} names. */
    public static Sysfs system() {
        String chosen = System.getenv("IOPCTL_SYSFS");
        return at(chosen == null || chosen.isEmpty() ? Host.SYS : Path.of(chosen));
    }

    /** A mount of sysfs, or an ordinary folder that imitates one. An imitation never leads to a real device. */
    public static Sysfs at(Path sysRoot) {
        return new Sysfs(Host.at(sysRoot));
    }

    public Path root() {
        return host.sys();
    }

    /** Sorted; empty if the machine has no PCI bus. */
    public List<PciAddress> functions() {
        return Host.addressesIn(host.devices());
    }

    /** Changes nothing, and needs no privilege until something is written or a BAR is used. */
    public PciFunction open(PciAddress address) {
        return new SysfsFunction(DeviceFolder.existing(host, address));
    }

    /** The kernel driver that is bound to a function, if any. */
    public Optional<String> driverOf(PciAddress address) {
        return new DeviceFolder(host, address).driver();
    }

    /** The function's product data through the kernel, which takes turns with its driver. Empty if it offers none. */
    public Optional<VpdStore> vpd(PciAddress address) {
        return SysfsVpd.of(DeviceFolder.existing(host, address));
    }

    /** Makes {@link PciFunction#reset} a reset of the function's bus while {@code action} runs. */
    public <T> T whileResetIsByBus(PciAddress address, Supplier<T> action) {
        return new ResetMethod(DeviceFolder.existing(host, address)).whileBus(action);
    }

    /** The means to change a function's driver. Getting it changes nothing. */
    public DriverBinding binding(PciAddress address) {
        return new DriverBinding(DeviceFolder.existing(host, address));
    }
}
