/** What the board's wiring tells the chip at reset. */
@NullMarked
package io.iopctl.driver.straps;

import org.jspecify.annotations.NullMarked;
