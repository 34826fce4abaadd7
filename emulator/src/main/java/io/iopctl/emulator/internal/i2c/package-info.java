/** The I2C units, and the devices on their buses. */
@NullMarked
package io.iopctl.emulator.internal.i2c;

import org.jspecify.annotations.NullMarked;
