/** Changing a flash so that an interruption at any moment can be finished or undone. */
@NullMarked
package io.iopctl.firmware.update;

import org.jspecify.annotations.NullMarked;
