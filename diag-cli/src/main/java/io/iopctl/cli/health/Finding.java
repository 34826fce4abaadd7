package io.iopctl.cli.health;

import io.iopctl.error.IopException;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The result of one check.
 *
 * @param cure empty when nothing needs doing
 */
record Finding(String check, Level level, String message, String cure) {
    /** Only a problem makes the doctor exit with 1. */
    enum Level {
        OK,
        NOTE,
        WARNING,
        PROBLEM;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Finding ok(String check, String message) {
        return new Finding(check, Level.OK, message, "");
    }

    /** A check that cannot be made is a finding too, and must not hide the others. */
    static Optional<Finding> attempt(String check, Supplier<Optional<Finding>> examination) {
        try {
            return examination.get();
        } catch (IopException e) {
            return Optional.of(new Finding(check, Level.WARNING, "not checked: " + e.getMessage(), ""));
        }
    }
}
