package io.iopctl.cli.selftest;

import java.util.function.Function;

/**
 * One test.
 *
 * @param writes whether it changes the board, so that only a full run has it
 * @param body returns what it found, in words; it fails by throwing {@link CheckFailure}
 */
record Check(String name, boolean writes, Function<Probe, String> body) {
    static Check reading(String name, Function<Probe, String> body) {
        return new Check(name, false, body);
    }

    static Check writing(String name, Function<Probe, String> body) {
        return new Check(name, true, body);
    }
}
