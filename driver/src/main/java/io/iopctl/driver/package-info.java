/** An open board and its units. Start at {@link io.iopctl.driver.Board}. */
@NullMarked
package io.iopctl.driver;

import org.jspecify.annotations.NullMarked;
