/** Shared between this module's packages; not part of the public API. */
@NullMarked
package io.iopctl.firmware.internal;

import org.jspecify.annotations.NullMarked;
