package io.iopctl.internal.os;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import io.iopctl.error.DeviceException;
import io.iopctl.pci.Width;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.function.UnaryOperator;

/** Memory in a shared arena, whose close stops every thread's access before it unmaps. */
final class SegmentMemory extends Memory {
    private final Arena arena = Arena.ofShared();
    private final MemorySegment segment;

    @SuppressWarnings("restricted")
    SegmentMemory(long address, long size, Runnable unmap) {
        super(address, size);
        segment = MemorySegment.ofAddress(address).reinterpret(size, arena, unused -> unmap.run());
    }

    @Override
    long load(long offset, Width width) {
        if (width == Width.DWORD) {
            return Integer.toUnsignedLong(segment.get(JAVA_INT, offset));
        } else if (width == Width.WORD) {
            return Short.toUnsignedLong(segment.get(JAVA_SHORT, offset));
        } else if (width == Width.BYTE) {
            return Byte.toUnsignedLong(segment.get(JAVA_BYTE, offset));
        }
        return segment.get(JAVA_LONG, offset);
    }

    @Override
    void store(long offset, Width width, long value) {
        if (width == Width.DWORD) {
            segment.set(JAVA_INT, offset, (int) value);
        } else if (width == Width.WORD) {
            segment.set(JAVA_SHORT, offset, (short) value);
        } else if (width == Width.BYTE) {
            segment.set(JAVA_BYTE, offset, (byte) value);
        } else {
            segment.set(JAVA_LONG, offset, value);
        }
    }

    @Override
    public MappedWord wordAt(long offset, UnaryOperator<DeviceException> explanation) {
        MemorySegment word = segment.asSlice(offset, Integer.BYTES);
        return new MappedWord(explanation) {
            @Override
            int load() {
                return word.get(JAVA_INT, 0);
            }

            @Override
            void store(int value) {
                word.set(JAVA_INT, 0, value);
            }
        };
    }

    @Override
    void copyOut(long offset, byte[] target, int targetOffset, int length) {
        MemorySegment.copy(segment, JAVA_BYTE, offset, target, targetOffset, length);
    }

    @Override
    void copyIn(long offset, byte[] source, int sourceOffset, int length) {
        MemorySegment.copy(source, sourceOffset, segment, JAVA_BYTE, offset, length);
    }

    @Override
    public synchronized void close() {
        if (arena.scope().isAlive()) {
            arena.close();
        }
    }
}
