/** What the sysfs and VFIO back ends share. Not part of the public API. */
@NullMarked
package io.iopctl.internal.linux;

import org.jspecify.annotations.NullMarked;
