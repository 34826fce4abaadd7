/** What every unit is built from: registers, the internal bus, time, and the ways to the host. */
@NullMarked
package io.iopctl.emulator.internal.core;

import org.jspecify.annotations.NullMarked;
