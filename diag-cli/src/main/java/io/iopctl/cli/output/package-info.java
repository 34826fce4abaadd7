/** Rendering results as text and as JSON. */
@NullMarked
package io.iopctl.cli.output;

import org.jspecify.annotations.NullMarked;
