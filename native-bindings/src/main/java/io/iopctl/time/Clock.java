package io.iopctl.time;

import java.util.concurrent.locks.LockSupport;

/** Monotonic time, and a way to let some pass. Tests replace it so that they never wait. */
public interface Clock {
    Clock SYSTEM = new Clock() {
        @Override
        public long nanos() {
            return System.nanoTime();
        }

        @Override
        public void pause(long nanos) {
            LockSupport.parkNanos(nanos);
        }
    };

    long nanos();

    /** May return early. */
    void pause(long nanos);
}
