/** The REPL: the commands of the command line on a board that stays open, with expressions, completion and undo. */
@NullMarked
package io.iopctl.cli.repl;

import org.jspecify.annotations.NullMarked;
