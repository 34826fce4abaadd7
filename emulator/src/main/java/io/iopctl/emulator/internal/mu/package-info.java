/** The Messaging Unit: mailboxes, doorbells, hardware queues, and the interrupts that they raise at the host. */
@NullMarked
package io.iopctl.emulator.internal.mu;

import org.jspecify.annotations.NullMarked;
