package io.iopctl.internal.linux;

import io.iopctl.pci.PciAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The functions that the IOMMU cannot tell from one another. VFIO hands them out together. */
public record IommuGroup(DeviceFolder device, String number) {
    public static final String VFIO_DRIVER = "vfio-pci";
    public static final String NO_IOMMU = "it is in no IOMMU group; enable the IOMMU (VT-d or AMD-Vi) in the firmware"
            + " setup, and on Intel boot with intel_iommu=on";

    /** Drivers that do no DMA of their own. */
    private static final Set<String> HARMLESS = Set.of(VFIO_DRIVER, "pci-stub", "pcieport");

    public static Optional<IommuGroup> of(DeviceFolder device) {
        return device.linkName("iommu_group").map(number -> new IommuGroup(device, number));
    }

    /** Whether VFIO made the group up, in its no-IOMMU mode. */
    public boolean isUnprotected() {
        return Files.exists(vfioNode("noiommu-" + number));
    }

    public Path node() {
        return vfioNode(isUnprotected() ? "noiommu-" + number : number);
    }

    public Path containerNode() {
        return vfioNode("vfio");
    }

    public String whyBusy() {
        return "IOMMU group " + number + " is open already; close the program that `fuser -v " + node() + "` names";
    }

    /** The other members that a kernel driver keeps from VFIO, each with that driver. */
    public Map<PciAddress, String> blockers() {
        Map<PciAddress, String> blockers = new TreeMap<>();
        for (PciAddress member : Host.addressesIn(device.file("iommu_group/devices"))) {
            new DeviceFolder(device.host(), member)
                    .driver()
                    .filter(driver -> !member.equals(device.address()) && !HARMLESS.contains(driver))
                    .ifPresent(driver -> blockers.put(member, driver));
        }
        return blockers;
    }

    public String whyNotViable() {
        List<String> blockers = blockers().entrySet().stream()
                .map(blocker -> blocker.getKey() + " (driver " + blocker.getValue() + ")")
                .toList();
        String others = blockers.isEmpty() ? "a device that a kernel driver uses" : String.join(", ", blockers);
        return "IOMMU group " + number + " also holds " + others + "; if the host can do without, release each with"
                + " `iopctl -d ADDRESS bind none`, or else move the board to another slot";
    }

    private Path vfioNode(String name) {
        return device.host().dev().resolve("vfio").resolve(name);
    }
}
