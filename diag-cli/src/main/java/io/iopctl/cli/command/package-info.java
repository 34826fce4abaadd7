/** The commands. Each parses its arguments, calls the library and renders the result. */
@NullMarked
package io.iopctl.cli.command;

import org.jspecify.annotations.NullMarked;
