/** Testing a board, and the emulator to try it on. */
@NullMarked
package io.iopctl.cli.command.testing;

import org.jspecify.annotations.NullMarked;
