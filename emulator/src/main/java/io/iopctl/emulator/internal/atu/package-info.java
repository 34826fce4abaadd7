/** The address translation unit that faces the host, for PCI Express or PCI-X. */
@NullMarked
package io.iopctl.emulator.internal.atu;

import org.jspecify.annotations.NullMarked;
