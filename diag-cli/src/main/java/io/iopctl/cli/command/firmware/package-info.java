/** Images, the flash and the cores. */
@NullMarked
package io.iopctl.cli.command.firmware;

import org.jspecify.annotations.NullMarked;
