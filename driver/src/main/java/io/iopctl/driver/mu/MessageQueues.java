package io.iopctl.driver.mu;

import java.util.OptionalInt;

/**
 * One party's end of four queues of 32-bit entries, usually the addresses of message frames. Each direction has a post
 * queue, which carries messages, and a free queue, which hands empty frames back to the sender. No call waits.
 */
public interface MessageQueues {
    /**
     * Sends an entry to the other party.
     *
     * @return false if the queue is full
     */
    boolean post(int entry);

    /** Takes the next entry that the other party posted. */
    OptionalInt receive();

    /**
     * Gives the other party a free frame to post in.
     *
     * @return false if the queue is full
     */
    boolean giveFree(int entry);

    /** Takes a free frame that the other party gave. */
    OptionalInt takeFree();
}
