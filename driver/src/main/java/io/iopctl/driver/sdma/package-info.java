/** The SRAM DMA unit: transfers between the on-chip SRAM and host memory. */
@NullMarked
package io.iopctl.driver.sdma;

import org.jspecify.annotations.NullMarked;
