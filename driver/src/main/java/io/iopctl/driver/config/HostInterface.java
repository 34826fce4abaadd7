package io.iopctl.driver.config;

import io.iopctl.internal.Internal;

/** The bus that the host sees the chip on. Each has its own address translation unit. */
public enum HostInterface {
    PCI_EXPRESS("PCI Express", "atue"),
    PCI_X("PCI-X", "atux");

    private final String label;
    private final String atuUnit;

    HostInterface(String label, String atuUnit) {
        this.label = label;
        this.atuUnit = atuUnit;
    }

    public String label() {
        return label;
    }

    /**
     * The name of this ATU in the register map.
     *
     * @hidden
     */
    @Internal
    public String atuUnit() {
        return atuUnit;
    }
}
