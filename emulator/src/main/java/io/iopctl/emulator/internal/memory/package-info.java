/** The SRAM, the bridge in front of it, the expansion ROM, and registers that only hold a value. */
@NullMarked
package io.iopctl.emulator.internal.memory;

import org.jspecify.annotations.NullMarked;
