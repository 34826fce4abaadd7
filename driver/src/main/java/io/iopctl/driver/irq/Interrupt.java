package io.iopctl.driver.irq;

/**
 * One cause, taken from the board and cleared there.
 *
 * @param value the message, the doorbell bits or the queue entry
 */
public record Interrupt(Cause cause, int value) {}
