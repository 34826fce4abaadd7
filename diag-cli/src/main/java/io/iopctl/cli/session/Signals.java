package io.iopctl.cli.session;

import java.util.concurrent.atomic.AtomicBoolean;

/**
 * SIGINT, SIGTERM and SIGHUP interrupt the main thread, so that the running command cleans up. A second one gives up on
 * that, though a borrowed window still goes back.
 */
public final class Signals {
    private static final AtomicBoolean INTERRUPTED = new AtomicBoolean();
    private static final AtomicBoolean TERMINATED = new AtomicBoolean();

    private Signals() {}

    public static void interrupt(Thread worker) {
        handle("INT", INTERRUPTED, worker);
        handle("TERM", TERMINATED, worker);
        handle("HUP", TERMINATED, worker);
    }

    /** Whether the process should end with {@link ExitCode#INTERRUPTED}. */
    public static boolean received() {
        return INTERRUPTED.get() || TERMINATED.get();
    }

    /** The REPL has dealt with a Ctrl-C, and lives on. */
    public static void forgetInterrupt() {
        INTERRUPTED.set(false);
        Thread.interrupted();
    }

    private static void handle(String signal, AtomicBoolean flag, Thread worker) {
        org.jline.utils.Signals.register(signal, () -> {
            if (flag.getAndSet(true)) {
                System.exit(ExitCode.INTERRUPTED);
            }
            worker.interrupt();
        });
    }
}
