/** Finding out what is wrong with a board or its host. */
@NullMarked
package io.iopctl.cli.command.health;

import org.jspecify.annotations.NullMarked;
