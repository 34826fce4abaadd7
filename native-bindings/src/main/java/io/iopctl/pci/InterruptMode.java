package io.iopctl.pci;

/** How a function signals the host, best first. */
public enum InterruptMode {
    MSIX("MSI-X"),
    MSI("MSI"),
    INTX("INTx");

    private final String label;

    InterruptMode(String label) {
        this.label = label;
    }

    public String label() {
        return label;
    }
}
