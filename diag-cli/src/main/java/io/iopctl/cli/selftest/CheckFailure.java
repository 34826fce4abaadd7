package io.iopctl.cli.selftest;

import io.iopctl.internal.text.Hex;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The board did something wrong. */
final class CheckFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient @Nullable Diagnosis diagnosis;

    CheckFailure(String message) {
        super(message);
        diagnosis = null;
    }

    CheckFailure(String message, Diagnosis diagnosis) {
        super(message);
        this.diagnosis = diagnosis;
    }

    static void expect(int found, int expected, String what) {
        if (found != expected) {
            throw new CheckFailure(what + " is " + Hex.word(found) + ", not " + Hex.word(expected));
        }
    }

    static void expect(OptionalInt found, int expected, String what) {
        expect(found.orElseThrow(() -> new CheckFailure(what + " never arrived")), expected, what);
    }

    Optional<Diagnosis> diagnosis() {
        return Optional.ofNullable(diagnosis);
    }
}
