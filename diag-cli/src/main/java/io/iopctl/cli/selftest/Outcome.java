package io.iopctl.cli.selftest;

import java.util.Locale;

/** How a test ended, and the verdict of a run. */
public enum Outcome {
    PASS,
    /** The board is at fault. */
    FAIL,
    /** The test could not be carried through, so it says nothing about the board. */
    ERROR,
    SKIP,
    ABORT;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
