/** The SRAM controller and its error-correcting code. */
@NullMarked
package io.iopctl.driver.smcu;

import org.jspecify.annotations.NullMarked;
