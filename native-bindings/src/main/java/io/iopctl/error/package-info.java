/** What can go wrong, sorted by what the caller should do about it. */
@NullMarked
package io.iopctl.error;

import org.jspecify.annotations.NullMarked;
