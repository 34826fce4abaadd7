/** Which board to emulate, and what is wrong with it. */
@NullMarked
package io.iopctl.emulator.internal.setup;

import org.jspecify.annotations.NullMarked;
