/** A PCI function as one small interface. Back ends are in the packages below. */
@NullMarked
package io.iopctl.pci;

import org.jspecify.annotations.NullMarked;
