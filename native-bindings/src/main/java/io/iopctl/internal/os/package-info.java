/**
 * The seam to the operating system. Shared between the modules; not part of the public API.
 *
 * <p>A {@link io.iopctl.internal.os.Binding} supplies bare C calls and loads and stores. Everything else, structs
 * included, is written once above them: start at {@link io.iopctl.internal.os.Kernel}.
 */
@NullMarked
package io.iopctl.internal.os;

import org.jspecify.annotations.NullMarked;
