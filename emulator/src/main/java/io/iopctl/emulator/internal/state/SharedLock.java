package io.iopctl.emulator.internal.state;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * A lock between processes, in one word of a shared mapping. A file lock would cost two system calls for each bus
 * access. The word holds the owner's process ID and a serial number, which tell a killed owner from a busy one.
 */
final class SharedLock {
    private static final VarHandle WORD = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long PAUSE_NANOS = 50_000;
    private static final long SUSPECT_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** After this long the owner is stopped, or its ID has gone to another process. */
    private static final long ABANDONED_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final ByteBuffer mapping;
    private final int position;
    private final long process = Processes.self() << Integer.SIZE;
    private int serial;

    SharedLock(ByteBuffer mapping, int position) {
        this.mapping = mapping;
        this.position = position;
    }

    void lock() {
        serial++;
        if (!replace(0, ticket())) {
            waitForOwner();
        }
    }

    void unlock() {
        replace(ticket(), 0);
    }

    private void waitForOwner() {
        long watched = 0;
        long since = 0;
        while (true) {
            long owner = (long) WORD.getVolatile(mapping, position);
            if (owner != watched) {
                watched = owner;
                since = System.nanoTime();
            }
            if ((owner == 0 || isAbandoned(owner, System.nanoTime() - since)) && replace(owner, ticket())) {
                return;
            }
            LockSupport.parkNanos(PAUSE_NANOS);
        }
    }

    private static boolean isAbandoned(long owner, long heldNanos) {
        return heldNanos > ABANDONED_NANOS || (heldNanos > SUSPECT_NANOS && !Processes.isAlive(owner >>> Integer.SIZE));
    }

    private long ticket() {
        return process | Integer.toUnsignedLong(serial);
    }

    private boolean replace(long expected, long value) {
        return WORD.compareAndSet(mapping, position, expected, value);
    }
}
