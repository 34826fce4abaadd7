package io.iopctl.emulator.internal.vfiouser;

import io.iopctl.emulator.internal.core.HostMemory;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.os.Descriptor;
import io.iopctl.internal.os.Memory;
import io.iopctl.internal.text.Hex;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The guest's memory, as the client has mapped it for the device. It comes in small pieces, each with a new
 * descriptor of the same file, so a file is mapped once and a transfer may span pieces. Addresses are unsigned.
 */
final class GuestMemory implements HostMemory, AutoCloseable {
    static final int READABLE = 1;
    static final int WRITABLE = 2;

    /** A range is kept by its last byte, because it may end at 2^64. */
    private record Piece(long first, long last, Memory file, long fileOffset, int rights) {
        Piece part(long from, long to) {
            return new Piece(from, to, file, fileOffset + (from - first), rights);
        }
    }

    private final NavigableMap<Long, Piece> pieces = new TreeMap<>(Long::compareUnsigned);
    private final Map<Object, Memory> files = new HashMap<>();
    private final List<Memory> mappings = new ArrayList<>();

    void map(long address, long size, Descriptor descriptor, long fileOffset, int rights) {
        BasicFileAttributes attributes = descriptor.attributes();
        if (size <= 0 || fileOffset < 0 || size > attributes.size() - fileOffset || wraps(address, size)) {
            throw new BadInputException("the DMA range at " + Hex.of(address) + " does not lie within its file");
        }
        Memory file = files.get(attributes.fileKey());
        if (file == null || file.size() < attributes.size()) {
            file = descriptor.map(0, attributes.size());
            files.put(attributes.fileKey(), file);
            mappings.add(file);
        }
        unmap(address, size);
        pieces.put(address, new Piece(address, address + size - 1, file, fileOffset, rights));
    }

    /** Any part of the range may be unmapped already. */
    void unmap(long address, long size) {
        if (size == 0) {
            return;
        }
        long last = wraps(address, size) ? -1 : address + size - 1;
        Piece straddling = covering(address);
        long from = straddling == null ? address : straddling.first;
        for (Piece piece : List.copyOf(pieces.subMap(from, true, last, true).values())) {
            pieces.remove(piece.first);
            if (Long.compareUnsigned(piece.first, address) < 0) {
                pieces.put(piece.first, piece.part(piece.first, address - 1));
            }
            if (Long.compareUnsigned(piece.last, last) > 0) {
                pieces.put(last + 1, piece.part(last + 1, piece.last));
            }
        }
    }

    void unmapAll() {
        pieces.clear();
    }

    @Override
    public boolean read(long address, byte[] target) {
        return copy(address, target, READABLE);
    }

    @Override
    public boolean write(long address, byte[] source) {
        return copy(address, source, WRITABLE);
    }

    @Override
    public void close() {
        pieces.clear();
        files.clear();
        mappings.forEach(Memory::close);
        mappings.clear();
    }

    private boolean copy(long address, byte[] data, int right) {
        for (int done = 0; done < data.length; ) {
            long at = address + done;
            Piece piece = covering(at);
            if (piece == null || (piece.rights & right) == 0) {
                return false;
            }
            int length = (int) Math.min(data.length - done, piece.last - at + 1);
            long offset = piece.fileOffset + (at - piece.first);
            if (right == WRITABLE) {
                piece.file.put(offset, data, done, length);
            } else {
                piece.file.get(offset, data, done, length);
            }
            done += length;
        }
        return true;
    }

    private @Nullable Piece covering(long address) {
        Map.Entry<Long, Piece> below = pieces.floorEntry(address);
        return below != null && Long.compareUnsigned(address, below.getValue().last) <= 0 ? below.getValue() : null;
    }

    private static boolean wraps(long address, long size) {
        return Long.compareUnsigned(address + size - 1, address) < 0;
    }
}
