/** Recording every access to a function, and playing the recording back as a function. */
@NullMarked
package io.iopctl.internal.trace;

import org.jspecify.annotations.NullMarked;
