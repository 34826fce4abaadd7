/** The system controller: the bus arbiter, and the bridge between the two internal buses. */
@NullMarked
package io.iopctl.driver.sc;

import org.jspecify.annotations.NullMarked;
