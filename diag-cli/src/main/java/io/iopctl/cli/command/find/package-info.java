/** Finding a function, and saying what it is. */
@NullMarked
package io.iopctl.cli.command.find;

import org.jspecify.annotations.NullMarked;
