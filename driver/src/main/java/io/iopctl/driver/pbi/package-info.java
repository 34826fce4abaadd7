/** The Peripheral Bus Interface, where the boot flash is. */
@NullMarked
package io.iopctl.driver.pbi;

import org.jspecify.annotations.NullMarked;
