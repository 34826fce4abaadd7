/** The two XScale cores, as far as a host can control them. */
@NullMarked
package io.iopctl.driver.core;

import org.jspecify.annotations.NullMarked;
