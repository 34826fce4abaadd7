/** The address translation units: windows between the host's bus and the chip's internal one. */
@NullMarked
package io.iopctl.driver.atu;

import org.jspecify.annotations.NullMarked;
