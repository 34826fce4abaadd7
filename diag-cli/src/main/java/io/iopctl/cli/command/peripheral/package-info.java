/** The units behind the PMMR block. */
@NullMarked
package io.iopctl.cli.command.peripheral;

import org.jspecify.annotations.NullMarked;
