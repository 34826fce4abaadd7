/** What commands share: the options, the terminal, the register map and the open board. */
@NullMarked
package io.iopctl.cli.session;

import org.jspecify.annotations.NullMarked;
