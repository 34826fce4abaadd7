/** The SGPIO units, which drive the LEDs of disk bays. */
@NullMarked
package io.iopctl.driver.sgpio;

import org.jspecify.annotations.NullMarked;
