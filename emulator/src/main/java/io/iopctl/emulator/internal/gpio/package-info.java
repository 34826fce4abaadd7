/** The general-purpose pins and the serial GPIO units. */
@NullMarked
package io.iopctl.emulator.internal.gpio;

import org.jspecify.annotations.NullMarked;
