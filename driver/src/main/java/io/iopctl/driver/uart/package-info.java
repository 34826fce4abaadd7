/** The serial ports. */
@NullMarked
package io.iopctl.driver.uart;

import org.jspecify.annotations.NullMarked;
