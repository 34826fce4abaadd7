package io.iopctl.driver.irq;

/** Why the board interrupts the host. Each is the field of OISR and OIMR with the same name. */
public enum Cause {
    MESSAGE0,
    MESSAGE1,
    DOORBELL,
    OUTBOUND_POST,
    PCI_INTA,
    PCI_INTB,
    PCI_INTC,
    PCI_INTD,
    FIRMWARE
}
