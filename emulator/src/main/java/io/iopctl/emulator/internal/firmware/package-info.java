/** The stand-in for firmware. docs/firmware-protocol.md is its specification. */
@NullMarked
package io.iopctl.emulator.internal.firmware;

import org.jspecify.annotations.NullMarked;
