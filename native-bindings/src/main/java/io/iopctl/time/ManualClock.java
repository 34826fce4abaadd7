package io.iopctl.time;

import java.util.concurrent.atomic.AtomicLong;

/** A clock that moves only when someone pauses on it. */
public final class ManualClock implements Clock {
    private final AtomicLong now = new AtomicLong();

    @Override
    public long nanos() {
        return now.get();
    }

    @Override
    public void pause(long nanos) {
        now.addAndGet(nanos);
    }
}
