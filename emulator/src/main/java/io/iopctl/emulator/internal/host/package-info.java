/** The board put together in its slot, and the kernel that the emulator plays in process. */
@NullMarked
package io.iopctl.emulator.internal.host;

import org.jspecify.annotations.NullMarked;
