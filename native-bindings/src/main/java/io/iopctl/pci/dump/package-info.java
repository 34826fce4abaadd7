/** Saved configuration space as read-only PCI functions. */
@NullMarked
package io.iopctl.pci.dump;

import org.jspecify.annotations.NullMarked;
