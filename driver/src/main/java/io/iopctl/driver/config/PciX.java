package io.iopctl.driver.config;

/** The PCI-X capability of a function that is no bridge. */
public record PciX(boolean wide, int fastestMegahertz, int maxReadBytes) {}
