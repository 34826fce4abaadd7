package io.iopctl.internal.os;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/** The call behind every configuration read, with a constant handle and no allocation for a register's few bytes. */
final class Pread {
    private static final MethodHandle PREAD =
            new CFunction("pread", JAVA_LONG, JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_LONG).handle();
    private static final ThreadLocal<Pread> FOR_REGISTERS =
            ThreadLocal.withInitial(() -> new Pread(Arena.ofAuto(), Long.BYTES));

    private final MemorySegment state;
    private final MemorySegment data;

    private Pread(Arena arena, int capacity) {
        state = arena.allocate(CFunction.CALL_STATE);
        data = arena.allocate(capacity, Long.BYTES);
    }

    /** Returns minus errno where C returns -1. */
    static long call(int fd, byte[] buffer, long offset) {
        if (buffer.length <= Long.BYTES) {
            return FOR_REGISTERS.get().read(fd, buffer, offset);
        }
        try (Arena arena = Arena.ofConfined()) {
            return new Pread(arena, buffer.length).read(fd, buffer, offset);
        }
    }

    private long read(int fd, byte[] buffer, long offset) {
        long count;
        try {
            count = (long) PREAD.invokeExact(state, fd, data.address(), (long) buffer.length, offset);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException("pread threw a checked exception", e);
        }
        if (count == -1) {
            return -CFunction.errno(state);
        }
        MemorySegment.copy(data, JAVA_BYTE, 0, buffer, 0, (int) count);
        return count;
    }
}
