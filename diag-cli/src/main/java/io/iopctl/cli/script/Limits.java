package io.iopctl.cli.script;

/** What keeps a mistaken script from exhausting the station. The manual lists them. */
final class Limits {
    /** A script and all that it includes. */
    static final int SOURCE_BYTES = 1 << 20;

    static final int LINE_LENGTH = 4096;
    static final int OPERATORS_IN_A_LINE = 256;
    static final int NESTING = 32;
    static final int INCLUDE_DEPTH = 16;
    static final int CALL_DEPTH = 64;
    static final int TEXT_LENGTH = 1 << 16;
    static final int RETRIES = 100;
    static final int MEASUREMENTS = 10_000;

    private Limits() {}
}
