package io.iopctl.internal.os;

import io.iopctl.error.DeviceException;
import io.iopctl.pci.Width;
import java.lang.invoke.VarHandle;
import java.util.function.UnaryOperator;

/**
 * A mapped range. Use after close, or racing with it, throws {@link IllegalStateException}.
 *
 * <p>No Java access mode promises one access of one width. C2 deletes a volatile read that is unused and narrows one
 * that is masked, and a volatile write reads first until it is compiled. A plain access between fences, with the whole
 * of a read stored to a field, does hold. The guest test checks that at a device, before and after compilation.
 *
 * <p>A SIGBUS becomes a {@link DeviceException}. Compiled code may be told of it late, as an {@link InternalError} in
 * the caller and after a read has returned rubbish, so avoid the faults that can be foreseen.
 */
public abstract class Memory implements AutoCloseable {
    private final long address;
    private final long size;

    @SuppressWarnings("UnusedVariable") // Never read: storing to it is what keeps a load whole.
    private long lastRead;

    Memory(long address, long size) {
        this.address = address;
        this.size = size;
    }

    public final long address() {
        return address;
    }

    public final long size() {
        return size;
    }

    /** Exactly one little-endian load. The caller aligns it. */
    public final long read(long offset, Width width) {
        try {
            long value = load(offset, width);
            lastRead = value;
            VarHandle.acquireFence();
            VarHandle.releaseFence();
            confirmOpen();
            return value;
        } catch (InternalError e) {
            throw busError(e);
        }
    }

    /** Exactly one little-endian store. The caller aligns it. */
    public final void write(long offset, Width width, long value) {
        try {
            VarHandle.releaseFence();
            store(offset, width, value);
            VarHandle.releaseFence();
            VarHandle.acquireFence();
            confirmOpen();
        } catch (InternalError e) {
            throw busError(e);
        }
    }

    /** Copies out with accesses of any width and order: for RAM, never for registers. */
    public final void get(long offset, byte[] target, int targetOffset, int length) {
        try {
            VarHandle.acquireFence();
            copyOut(offset, target, targetOffset, length);
            VarHandle.acquireFence();
            confirmOpen();
        } catch (InternalError e) {
            throw busError(e);
        }
    }

    /** Copies in, as {@link #get} copies out. */
    public final void put(long offset, byte[] source, int sourceOffset, int length) {
        try {
            copyIn(offset, source, sourceOffset, length);
            VarHandle.fullFence();
            confirmOpen();
        } catch (InternalError e) {
            throw busError(e);
        }
    }

    /** The caller aligns it, and says what a bus error there means. */
    public abstract MappedWord wordAt(long offset, UnaryOperator<DeviceException> explanation);

    /** Closing twice is harmless. */
    @Override
    public abstract void close();

    abstract long load(long offset, Width width);

    abstract void store(long offset, Width width, long value);

    abstract void copyOut(long offset, byte[] target, int targetOffset, int length);

    abstract void copyIn(long offset, byte[] source, int sourceOffset, int length);

    /** Runs after each access, for a binding whose accesses the JVM does not guard against a racing close. */
    void confirmOpen() {}

    static DeviceException busError(InternalError cause) {
        return new DeviceException("bus error (SIGBUS): the kernel has taken the mapping away", cause);
    }
}
