package io.iopctl.cli.script;

import io.iopctl.error.UnavailableException;

/** A {@code require} did not hold, which skips the test. */
final class UnmetRequirement extends UnavailableException {
    private static final long serialVersionUID = 1L;

    UnmetRequirement(String message) {
        super(message);
    }
}
