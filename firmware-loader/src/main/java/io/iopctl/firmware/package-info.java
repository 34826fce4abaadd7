/** Getting firmware onto a board, and starting it. */
@NullMarked
package io.iopctl.firmware;

import org.jspecify.annotations.NullMarked;
