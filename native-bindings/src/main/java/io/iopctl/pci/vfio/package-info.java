/** PCI functions through vfio-pci: DMA behind the IOMMU, and interrupts. */
@NullMarked
package io.iopctl.pci.vfio;

import org.jspecify.annotations.NullMarked;
