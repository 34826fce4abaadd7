/** The peripheral bus, and the NOR flash on it. */
@NullMarked
package io.iopctl.emulator.internal.flash;

import org.jspecify.annotations.NullMarked;
