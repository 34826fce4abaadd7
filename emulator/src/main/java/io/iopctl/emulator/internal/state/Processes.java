package io.iopctl.emulator.internal.state;

/** Process IDs, which mark what a run owns in a shared board so that others can clear up after its death. */
public final class Processes {
    private static final long SELF = ProcessHandle.current().pid();

    private Processes() {}

    public static long self() {
        return SELF;
    }

    public static boolean isAlive(long id) {
        return id == SELF || ProcessHandle.of(id).isPresent();
    }
}
