/** Diagnosing a board and its host without changing either, and packing what was found. */
@NullMarked
package io.iopctl.cli.health;

import org.jspecify.annotations.NullMarked;
