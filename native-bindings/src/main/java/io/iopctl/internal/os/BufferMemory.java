package io.iopctl.internal.os;

import com.sun.jna.Pointer;
import io.iopctl.error.DeviceException;
import io.iopctl.pci.Width;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import java.util.function.UnaryOperator;

/**
 * Memory behind byte buffers, which survive a SIGBUS where JNA's own accessors kill the JVM.
 *
 * <p>Accesses take no lock. Instead, close puts blank pages in place of the mapping, which frees the device at once,
 * and the addresses are given back only when no thread can reach this object. An access that loses the race lands on a
 * blank page, and then throws.
 */
final class BufferMemory extends Memory {
    private static final Cleaner CLEANER = Cleaner.create();

    /** A buffer is indexed by int, so a large BAR takes several. */
    private static final int CHUNK_BITS = 30;

    private static final int CHUNK_SIZE = 1 << CHUNK_BITS;

    private final SystemCalls calls;
    private final ByteBuffer[] chunks;
    private volatile boolean closed;

    BufferMemory(SystemCalls calls, long address, long size) {
        super(address, size);
        this.calls = calls;
        chunks = new ByteBuffer[(int) ((size + CHUNK_SIZE - 1) >>> CHUNK_BITS)];
        for (int i = 0; i < chunks.length; i++) {
            long start = (long) i << CHUNK_BITS;
            chunks[i] = new Pointer(address)
                    .getByteBuffer(start, Math.min(CHUNK_SIZE, size - start))
                    .order(ByteOrder.LITTLE_ENDIAN);
        }
    }

    @Override
    long load(long offset, Width width) {
        ByteBuffer chunk = chunkAt(offset);
        int index = indexOf(offset);
        if (width == Width.DWORD) {
            return Integer.toUnsignedLong(chunk.getInt(index));
        } else if (width == Width.WORD) {
            return Short.toUnsignedLong(chunk.getShort(index));
        } else if (width == Width.BYTE) {
            return Byte.toUnsignedLong(chunk.get(index));
        }
        return chunk.getLong(index);
    }

    @Override
    void store(long offset, Width width, long value) {
        ByteBuffer chunk = chunkAt(offset);
        int index = indexOf(offset);
        if (width == Width.DWORD) {
            chunk.putInt(index, (int) value);
        } else if (width == Width.WORD) {
            chunk.putShort(index, (short) value);
        } else if (width == Width.BYTE) {
            chunk.put(index, (byte) value);
        } else {
            chunk.putLong(index, value);
        }
    }

    @Override
    public MappedWord wordAt(long offset, UnaryOperator<DeviceException> explanation) {
        ByteBuffer word = chunkAt(offset).slice(indexOf(offset), Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        return new MappedWord(explanation) {
            @Override
            int load() {
                return word.getInt(0);
            }

            @Override
            void store(int value) {
                word.putInt(0, value);
            }

            @Override
            void confirmOpen() {
                BufferMemory.this.confirmOpen();
            }
        };
    }

    @Override
    void copyOut(long offset, byte[] target, int targetOffset, int length) {
        copy(offset, target, targetOffset, length, ByteBuffer::get);
    }

    @Override
    void copyIn(long offset, byte[] source, int sourceOffset, int length) {
        copy(offset, source, sourceOffset, length, ByteBuffer::put);
    }

    @Override
    @SuppressWarnings("ReachabilityFenceUsage") // Ahead of the check, so that it holds on both paths.
    void confirmOpen() {
        Reference.reachabilityFence(this);
        if (closed) {
            throw new IllegalStateException("the mapping is closed");
        }
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        int blank = Posix.MAP_PRIVATE | Posix.MAP_ANONYMOUS | Posix.MAP_NORESERVE | Posix.MAP_FIXED;
        long result = calls.mmap(address(), size(), Posix.PROT_READ | Posix.PROT_WRITE, blank, -1, 0);
        SystemCallException.check(result, "release", "a mapping");
        CLEANER.register(this, unmapper(calls, address(), size()));
    }

    private static Runnable unmapper(SystemCalls calls, long address, long size) {
        return () -> calls.munmap(address, size);
    }

    private void copy(long offset, byte[] array, int arrayOffset, int length, Copy copy) {
        Objects.checkFromIndexSize(offset, length, size());
        Objects.checkFromIndexSize(arrayOffset, length, array.length);
        for (int done = 0; done < length; ) {
            int index = indexOf(offset + done);
            int piece = Math.min(length - done, CHUNK_SIZE - index);
            copy.run(chunkAt(offset + done), index, array, arrayOffset + done, piece);
            done += piece;
        }
    }

    private ByteBuffer chunkAt(long offset) {
        confirmOpen();
        return chunks[(int) (Objects.checkIndex(offset, size()) >>> CHUNK_BITS)];
    }

    private static int indexOf(long offset) {
        return (int) offset & (CHUNK_SIZE - 1);
    }

    private interface Copy {
        void run(ByteBuffer chunk, int index, byte[] array, int arrayOffset, int length);
    }
}
