/** The general-purpose pins. */
@NullMarked
package io.iopctl.driver.gpio;

import org.jspecify.annotations.NullMarked;
