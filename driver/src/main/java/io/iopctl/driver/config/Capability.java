package io.iopctl.driver.config;

import io.iopctl.internal.text.Hex;
import java.util.List;

/** An entry of either capability list. */
public record Capability(int offset, int id, boolean extended) {
    private static final List<String> NAMES = List.of(
            "null",
            "power management",
            "AGP",
            "vital product data",
            "slot ID",
            "MSI",
            "CompactPCI hot-swap",
            "PCI-X",
            "HyperTransport",
            "vendor-specific",
            "debug port",
            "CompactPCI resource control",
            "hot-plug controller",
            "subsystem ID",
            "AGP 8x",
            "secure device",
            "PCI Express",
            "MSI-X",
            "SATA",
            "advanced features",
            "enhanced allocation");
    private static final List<String> EXTENDED_NAMES = List.of(
            "null",
            "advanced error reporting",
            "virtual channel",
            "device serial number",
            "power budgeting",
            "root complex link",
            "root complex internal link",
            "event collector association",
            "multi-function virtual channel",
            "virtual channel",
            "root complex register block",
            "vendor-specific",
            "configuration access correlation",
            "access control services",
            "alternative routing ID",
            "address translation services",
            "SR-IOV",
            "MR-IOV",
            "multicast",
            "page request",
            "reserved",
            "resizable BAR",
            "dynamic power allocation",
            "TPH requester",
            "latency tolerance reporting",
            "secondary PCI Express",
            "protocol multiplexing",
            "PASID",
            "LN requester",
            "downstream port containment",
            "L1 PM substates",
            "precision time measurement");

    public String name() {
        List<String> names = extended ? EXTENDED_NAMES : NAMES;
        return id < names.size() ? names.get(id) : "ID " + Hex.of(id, 2);
    }
}
