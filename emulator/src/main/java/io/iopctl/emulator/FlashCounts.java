package io.iopctl.emulator;

import java.time.Duration;

/**
 * The work that the emulated flash has been given.
 *
 * @param writes bus cycles, commands included: what {@code power-cut:N} counts
 * @param programs operations, each of one word or one buffer
 * @param busyTime the sum of the operations' typical times, which pass on the clock only with {@code timing=real}
 */
public record FlashCounts(long writes, long erases, long programs, Duration busyTime) {}
