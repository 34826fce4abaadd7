package io.iopctl.cli.script;

import io.iopctl.cli.session.Signals;
import java.time.Duration;
import java.util.Timer;
import java.util.TimerTask;

/** Interrupts the thread that set it, if that is not done in time. */
final class Watchdog implements AutoCloseable {
    private final Thread watched = Thread.currentThread();
    private final Timer timer = new Timer("test timeout", true);
    private boolean armed = true;
    private boolean fired;

    Watchdog(Duration timeout) {
        timer.schedule(
                new TimerTask() {
                    @Override
                    public void run() {
                        fire();
                    }
                },
                timeout.toMillis() + 1);
    }

    synchronized boolean hasFired() {
        return fired;
    }

    /** An interrupt of ours that nothing has noticed yet must not reach the next test. */
    @Override
    public synchronized void close() {
        armed = false;
        timer.cancel();
        if (fired && !Signals.received()) {
            Thread.interrupted();
        }
    }

    private synchronized void fire() {
        if (armed) {
            fired = true;
            watched.interrupt();
        }
    }
}
