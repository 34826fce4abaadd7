/** What the modules of iopctl share. Nothing here or below is API. */
@NullMarked
package io.iopctl.internal;

import org.jspecify.annotations.NullMarked;
