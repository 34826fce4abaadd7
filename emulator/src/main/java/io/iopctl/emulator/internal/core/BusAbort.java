package io.iopctl.emulator.internal.core;

import io.iopctl.emulator.Violation;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An internal bus access failed. The initiator catches it and does what its hardware would. */
public final class BusAbort extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Violation.@Nullable Kind mistake;

    private BusAbort(Violation.@Nullable Kind mistake, String reason) {
        super(reason, null, false, false);
        this.mistake = mistake;
    }

    public static BusAbort mistake(Violation.Kind kind, String reason) {
        return new BusAbort(kind, reason);
    }

    /** The driver is not to blame. */
    public static BusAbort injected(String reason) {
        return new BusAbort(null, reason);
    }

    /** A master abort. The others are target aborts. */
    public boolean isUnclaimed() {
        return mistake == Violation.Kind.UNCLAIMED_ADDRESS;
    }

    Optional<Violation.Kind> mistake() {
        return Optional.ofNullable(mistake);
    }
}
