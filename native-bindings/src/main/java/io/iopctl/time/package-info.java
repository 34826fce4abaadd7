/** Time and bounded waiting. */
@NullMarked
package io.iopctl.time;

import org.jspecify.annotations.NullMarked;
