package io.iopctl.internal.os;

import io.iopctl.error.CancelledException;
import io.iopctl.time.Clock;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.List;

/** Waits on descriptors. The wait throws when the thread is interrupted or one of them is closed. */
public final class Poll {
    /** For a wait that only an event, an interrupt or a close ends. */
    public static final Duration FOREVER = Duration.ofDays(36_500);

    /** Neither an interrupt nor a close wakes a native call, so no single poll lasts longer than this. */
    private static final int SLICE_MILLIS = 25;

    private Poll() {}

    /**
     * Waits until some of 1 to 64 descriptors can be read, or have hung up.
     *
     * @return a bit for each of those, or 0 when the time ran out
     */
    public static long readable(List<Descriptor> descriptors, Duration timeout) {
        return await(descriptors, Posix.POLLIN, timeout);
    }

    static long await(List<Descriptor> descriptors, int events, Duration timeout) {
        if (descriptors.isEmpty() || descriptors.size() > Long.SIZE) {
            throw new IllegalArgumentException("cannot poll " + descriptors.size() + " descriptors");
        }
        Deadline deadline = Deadline.after(timeout, Clock.SYSTEM);
        while (true) {
            CancelledException.throwIfInterrupted();
            long millis = deadline.remaining().plusNanos(999_999).toMillis();
            long ready = poll(descriptors, events, (int) Math.min(millis, SLICE_MILLIS));
            if (ready != 0 || millis == 0) {
                return ready;
            }
        }
    }

    private static long poll(List<Descriptor> descriptors, int events, int millis) {
        int stride = Posix.POLLFD.size();
        byte[] pollfds = new byte[descriptors.size() * stride];
        int held = 0;
        try {
            for (Descriptor descriptor : descriptors) {
                Posix.POLL_FD.set(pollfds, held * stride, descriptor.number());
                Posix.POLL_EVENTS.set(pollfds, held * stride, events);
                descriptor.acquire();
                held++;
            }
            int result = descriptors.get(0).kernel().calls().poll(pollfds, held, millis);
            if (result != -Errno.EINTR.number()) {
                SystemCallException.check(result, "poll", "descriptors");
            }
        } finally {
            descriptors.subList(0, held).forEach(Descriptor::release);
        }
        long ready = 0;
        for (int i = 0; i < held; i++) {
            ready |= Posix.POLL_REVENTS.get(pollfds, i * stride) == 0 ? 0 : 1L << i;
        }
        return ready;
    }
}
