/** Reading and writing what people type. Shared between the modules; not part of the public API. */
@NullMarked
package io.iopctl.internal.text;

import org.jspecify.annotations.NullMarked;
