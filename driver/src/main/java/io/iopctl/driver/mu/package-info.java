/** The Messaging Unit: mailboxes, doorbells and queues between the host and the core. */
@NullMarked
package io.iopctl.driver.mu;

import org.jspecify.annotations.NullMarked;
