package io.iopctl.guest;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.pci.PciAddress;
import io.iopctl.pci.sysfs.DriverBinding;

/** Arguments: an address, VFIO or RESTORE, and the driver that must be bound afterwards. */
final class Rebind {
    private Rebind() {}

    public static void main(String[] arguments) {
        DriverBinding binding = Guest.SYSFS.binding(PciAddress.parse(arguments[0]));
        assertThat(arguments[1].equals("VFIO") ? binding.toVfio() : binding.restore())
                .contains(arguments[2]);
    }
}
