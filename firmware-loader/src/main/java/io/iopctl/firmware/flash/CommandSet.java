package io.iopctl.firmware.flash;

/** One family's command sequences. Each may leave the chip in any mode; {@link #readArray} ends that. */
interface CommandSet {
    /** Shows the IDs in words 0 and 1, and each block's lock in its word 2. */
    void readIdentifiers();

    void erase(Block block);

    /** Programs one bus cycle of data. */
    void programWord(long offset, byte[] data, int from);

    /** Programs whole cycles that lie in one page of the write buffer. */
    void programBuffer(long offset, byte[] data, int from, int length);

    /** Does nothing in a family that has no such command. */
    void setLocked(Block block, boolean locked);

    /** Clears any error, and shows the contents again. */
    void readArray();
}
