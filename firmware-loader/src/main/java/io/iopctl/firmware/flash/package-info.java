/** Parallel NOR flash with the Common Flash Interface, over any region. Nothing here knows the 4138xx. */
@NullMarked
package io.iopctl.firmware.flash;

import org.jspecify.annotations.NullMarked;
