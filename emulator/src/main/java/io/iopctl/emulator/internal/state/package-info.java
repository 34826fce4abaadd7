/** Where a board keeps its state: on the heap, or in a file that processes share. */
@NullMarked
package io.iopctl.emulator.internal.state;

import org.jspecify.annotations.NullMarked;
