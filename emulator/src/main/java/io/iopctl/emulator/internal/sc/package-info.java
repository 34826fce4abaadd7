/** The system controller: the arbiter, and the window and error log of the bridge between the internal buses. */
@NullMarked
package io.iopctl.emulator.internal.sc;

import org.jspecify.annotations.NullMarked;
