/** Error logs, the built-in self-test, power states and resets: for any function, with more for a 4138xx. */
@NullMarked
package io.iopctl.driver.health;

import org.jspecify.annotations.NullMarked;
