/** The units between the host and the chip's memory. */
@NullMarked
package io.iopctl.cli.command.hostinterface;

import org.jspecify.annotations.NullMarked;
