/** An emulated 4138xx board, as a PCI function in this process or as a vfio-user device. */
@NullMarked
package io.iopctl.emulator;

import org.jspecify.annotations.NullMarked;
