/** The SRAM, its controller, the bridge to it, the expansion ROM, and registers that only hold a value. */
@NullMarked
package io.iopctl.emulator.internal.memory;

import org.jspecify.annotations.NullMarked;
