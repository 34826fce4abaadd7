package io.iopctl.emulator.internal.flash;

/** How a family of parts answers bus cycles. Offsets are in bytes. */
interface CommandSet {
    boolean showsArray();

    /** One cycle, while it does not show the array. */
    int read(int offset);

    void write(int offset, int value);

    /** Whether a command would begin an erase, a program or a change of locks. */
    boolean beginsWork(int command);

    void reset();
}
