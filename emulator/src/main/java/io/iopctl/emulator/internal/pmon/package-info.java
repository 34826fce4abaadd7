/** The performance monitor. */
@NullMarked
package io.iopctl.emulator.internal.pmon;

import org.jspecify.annotations.NullMarked;
