package io.iopctl.firmware.update;

/** What the user knows about the board that a journal came from. */
public enum Claim {
    /** Nothing: compare identity and contents. */
    CHECK,
    /** It is this board, whatever the comparison says. */
    SAME,
    /** It is another board, even if the comparison leaves doubt. */
    OTHER
}
