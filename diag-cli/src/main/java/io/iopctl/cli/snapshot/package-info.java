/** A board's registers at one moment, and the differences between two such moments. */
@NullMarked
package io.iopctl.cli.snapshot;

import org.jspecify.annotations.NullMarked;
