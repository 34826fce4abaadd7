/** Reading, writing and comparing registers and memory. */
@NullMarked
package io.iopctl.cli.command.register;

import org.jspecify.annotations.NullMarked;
