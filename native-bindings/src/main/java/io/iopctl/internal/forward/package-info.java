/** Bases for wrappers, which then override only what they change. Not part of the public API. */
@NullMarked
package io.iopctl.internal.forward;

import org.jspecify.annotations.NullMarked;
