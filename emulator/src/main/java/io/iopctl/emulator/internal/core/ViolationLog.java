package io.iopctl.emulator.internal.core;

import io.iopctl.emulator.Violation;
import java.util.ArrayList;
import java.util.List;

/** Keeps the first violations: those that follow are mostly their echoes. */
public final class ViolationLog {
    private static final int MOST = 1000;

    private final List<Violation> kept = new ArrayList<>();

    public synchronized void add(Violation.Kind kind, String message) {
        if (kept.size() < MOST) {
            kept.add(new Violation(kind, message));
        }
    }

    /** Records an aborted access, unless an injected fault caused it. */
    public void add(String access, BusAbort abort) {
        abort.mistake().ifPresent(kind -> add(kind, access + ": " + abort.getMessage()));
    }

    public synchronized List<Violation> list() {
        return List.copyOf(kept);
    }
}
