/** PCI functions through sysfs, which resets nothing but has no DMA and no interrupts; and driver binding. */
@NullMarked
package io.iopctl.pci.sysfs;

import org.jspecify.annotations.NullMarked;
