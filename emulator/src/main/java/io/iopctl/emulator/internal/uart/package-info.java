/** The two serial ports. */
@NullMarked
package io.iopctl.emulator.internal.uart;

import org.jspecify.annotations.NullMarked;
