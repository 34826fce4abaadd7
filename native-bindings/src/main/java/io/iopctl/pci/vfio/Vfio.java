package io.iopctl.pci.vfio;

import io.iopctl.internal.Cleanup;
import io.iopctl.internal.linux.DeviceFolder;
import io.iopctl.internal.linux.Host;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.sysfs.Sysfs;

/** Opens functions that are bound to vfio-pci. */
public final class Vfio {
    private Vfio() {}

    /** The kernel <b>resets the function</b> now, and again when it is closed or the process ends. */
    public static PciFunction open(Sysfs sysfs, PciAddress address) {
        return open(Host.at(sysfs.root()), address);
    }

    static PciFunction open(Host host, PciAddress address) {
        DeviceFolder folder = DeviceFolder.existing(host, address);
        Cleanup cleanup = new Cleanup();
        return cleanup.undoOnFailure(() -> new VfioFunction("vfio:" + address, folder, cleanup));
    }
}
