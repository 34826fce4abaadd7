/** The I2C units as bus masters, and the 24Cxx EEPROMs found on them. */
@NullMarked
package io.iopctl.driver.i2c;

import org.jspecify.annotations.NullMarked;
