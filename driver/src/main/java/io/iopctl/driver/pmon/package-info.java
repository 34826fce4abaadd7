/** The performance monitor. */
@NullMarked
package io.iopctl.driver.pmon;

import org.jspecify.annotations.NullMarked;
