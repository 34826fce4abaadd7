package io.iopctl.pci;

import java.time.Duration;

/** Enabled interrupts of one mode. MSI and MSI-X arrive only while the caller has bus mastering on. */
public interface InterruptVectors extends AutoCloseable {
    /** The most vectors that can be enabled at once. */
    int MAX_COUNT = Long.SIZE;

    /**
     * Waits for interrupts, and takes all that have arrived since the last call.
     *
     * @return a bit for each vector that fired, or 0 when the time ran out
     * @throws io.iopctl.error.CancelledException if the thread is interrupted
     */
    long await(Duration timeout);

    /** INTx is masked each time it fires: clear the cause, then call this. The other modes ignore it. */
    void unmask();

    /** Disables the interrupts. */
    @Override
    void close();
}
