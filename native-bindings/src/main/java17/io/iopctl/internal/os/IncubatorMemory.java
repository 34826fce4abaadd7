package io.iopctl.internal.os;

import io.iopctl.error.DeviceException;
import io.iopctl.pci.Width;
import java.lang.invoke.VarHandle;
import java.util.function.UnaryOperator;
import jdk.incubator.foreign.MemoryAccess;
import jdk.incubator.foreign.MemoryAddress;
import jdk.incubator.foreign.MemoryLayouts;
import jdk.incubator.foreign.MemorySegment;
import jdk.incubator.foreign.ResourceScope;

/** Memory in a shared scope, whose close stops every thread's access before it unmaps. */
final class IncubatorMemory extends Memory {
    private static final VarHandle WORD =
            MemoryLayouts.JAVA_INT.withBitAlignment(Byte.SIZE).varHandle(int.class);

    private final ResourceScope scope = ResourceScope.newSharedScope();
    private final MemorySegment segment;
    private final Runnable unmap;
    private volatile boolean closed;

    IncubatorMemory(long address, long size, Runnable unmap) {
        super(address, size);
        this.unmap = unmap;
        segment = MemoryAddress.ofLong(address).asSegment(size, scope);
    }

    @Override
    long load(long offset, Width width) {
        if (width == Width.DWORD) {
            return Integer.toUnsignedLong(MemoryAccess.getIntAtOffset(open(), offset));
        } else if (width == Width.WORD) {
            return Short.toUnsignedLong(MemoryAccess.getShortAtOffset(open(), offset));
        } else if (width == Width.BYTE) {
            return Byte.toUnsignedLong(MemoryAccess.getByteAtOffset(open(), offset));
        }
        return MemoryAccess.getLongAtOffset(open(), offset);
    }

    @Override
    void store(long offset, Width width, long value) {
        if (width == Width.DWORD) {
            MemoryAccess.setIntAtOffset(open(), offset, (int) value);
        } else if (width == Width.WORD) {
            MemoryAccess.setShortAtOffset(open(), offset, (short) value);
        } else if (width == Width.BYTE) {
            MemoryAccess.setByteAtOffset(open(), offset, (byte) value);
        } else {
            MemoryAccess.setLongAtOffset(open(), offset, value);
        }
    }

    @Override
    public MappedWord wordAt(long offset, UnaryOperator<DeviceException> explanation) {
        MemorySegment word = open().asSlice(offset, Integer.BYTES);
        return new MappedWord(explanation) {
            @Override
            int load() {
                return (int) WORD.get(word);
            }

            @Override
            void store(int value) {
                WORD.set(word, value);
            }
        };
    }

    @Override
    void copyOut(long offset, byte[] target, int targetOffset, int length) {
        MemorySegment.ofArray(target).asSlice(targetOffset, length).copyFrom(open().asSlice(offset, length));
    }

    @Override
    void copyIn(long offset, byte[] source, int sourceOffset, int length) {
        open().asSlice(offset, length).copyFrom(MemorySegment.ofArray(source).asSlice(sourceOffset, length));
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        // Java 17 refuses to close a scope in mid-access. No new access starts now but that of a word, which
        // takes only some instructions, so this ends.
        while (scope.isAlive()) {
            try {
                scope.close();
            } catch (IllegalStateException inUse) {
                Thread.onSpinWait();
            }
        }
        unmap.run();
    }

    private MemorySegment open() {
        if (closed) {
            throw new IllegalStateException("the mapping is closed");
        }
        return segment;
    }
}
