package io.iopctl.cli.session;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * SIGINT, SIGTERM and SIGHUP interrupt the main thread, so that the running command cleans up. A second one gives up on
 * that, though a borrowed window still goes back.
 */
public final class Signals {
    private static final AtomicBoolean INTERRUPTED = new AtomicBoolean();
    private static final AtomicBoolean TERMINATED = new AtomicBoolean();

    private static volatile CompletableFuture<?> installation = CompletableFuture.completedFuture(true);

    private Signals() {}

    /** Installs the handlers in the background: that generates classes, which takes a good part of a short run. */
    public static void interrupt(Thread worker) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        installation = done;
        Thread installer = new Thread(
                () -> {
                    try {
                        org.jline.utils.Signals.register("INT", () -> onInterrupt(worker));
                        org.jline.utils.Signals.register("TERM", () -> receive(TERMINATED, worker));
                        org.jline.utils.Signals.register("HUP", () -> receive(TERMINATED, worker));
                    } finally {
                        done.complete(null);
                    }
                },
                "iopctl-signals");
        installer.setDaemon(true);
        installer.start();
    }

    /** Comes before anything that would need cleaning up. */
    public static void awaitHandlers() {
        installation.join();
    }

    /** For a terminal library that takes SIGINT over. */
    public static void onInterrupt(Thread worker) {
        receive(INTERRUPTED, worker);
    }

    /** Whether even a REPL must end. */
    public static boolean terminated() {
        return TERMINATED.get();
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

    private static void receive(AtomicBoolean flag, Thread worker) {
        if (flag.getAndSet(true)) {
            System.exit(ExitCode.INTERRUPTED);
        }
        worker.interrupt();
    }
}
