/** The block of peripheral registers, as the units' drivers see it. */
@NullMarked
package io.iopctl.driver.pmmr;

import org.jspecify.annotations.NullMarked;
