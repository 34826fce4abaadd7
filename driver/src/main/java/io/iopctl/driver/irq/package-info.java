/** Interrupts to the host: their causes, their delivery, and the MSI-X table. */
@NullMarked
package io.iopctl.driver.irq;

import org.jspecify.annotations.NullMarked;
