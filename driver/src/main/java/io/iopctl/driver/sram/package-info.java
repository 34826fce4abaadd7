/** The on-chip SRAM. */
@NullMarked
package io.iopctl.driver.sram;

import org.jspecify.annotations.NullMarked;
