/** The SRAM DMA unit. */
@NullMarked
package io.iopctl.emulator.internal.sdma;

import org.jspecify.annotations.NullMarked;
