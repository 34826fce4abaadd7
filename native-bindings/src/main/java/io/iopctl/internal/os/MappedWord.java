package io.iopctl.internal.os;

import io.iopctl.error.DeviceException;
import java.lang.invoke.VarHandle;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One 32-bit register of a {@link Memory}, with nothing left to work out for an access. It has the form that keeps an
 * access exact, and fails, just as {@link Memory} describes.
 */
public abstract class MappedWord {
    private final UnaryOperator<DeviceException> explanation;

    @SuppressWarnings("UnusedVariable") // Never read: storing to it is what keeps a load whole.
    private int lastRead;

    /** A region that may be a mapping. */
    public interface Source {
        /** Null where an access needs more than a load or store. It holds until configuration space changes. */
        @Nullable
        MappedWord wordAt(long offset);
    }

    MappedWord(UnaryOperator<DeviceException> explanation) {
        this.explanation = explanation;
    }

    public final int read() {
        try {
            int value = load();
            lastRead = value;
            VarHandle.acquireFence();
            VarHandle.releaseFence();
            confirmOpen();
            return value;
        } catch (InternalError e) {
            throw explanation.apply(Memory.busError(e));
        }
    }

    public final void write(int value) {
        try {
            VarHandle.releaseFence();
            store(value);
            VarHandle.releaseFence();
            VarHandle.acquireFence();
            confirmOpen();
        } catch (InternalError e) {
            throw explanation.apply(Memory.busError(e));
        }
    }

    abstract int load();

    abstract void store(int value);

    void confirmOpen() {}
}
