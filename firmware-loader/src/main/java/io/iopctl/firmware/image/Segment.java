package io.iopctl.firmware.image;

import io.iopctl.firmware.internal.Sha256;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Bytes at consecutive addresses. Immutable. */
public final class Segment {
    private final long address;
    private final ByteBuffer data;

    /** Takes the array over. */
    Segment(long address, byte[] data) {
        this(address, ByteBuffer.wrap(data));
    }

    /** Takes the whole of the buffer over, which may be a slice of something larger. */
    Segment(long address, ByteBuffer data) {
        this.address = address;
        this.data = data;
    }

    public long address() {
        return address;
    }

    public int size() {
        return data.capacity();
    }

    /** The address after the last byte. */
    public long end() {
        return address + size();
    }

    /** A copy of the bytes. */
    public byte[] bytes() {
        byte[] copy = new byte[size()];
        data.get(0, copy);
        return copy;
    }

    public String sha256() {
        return Sha256.of(data.duplicate());
    }

    /** The bytes themselves, to be read by index only. */
    ByteBuffer data() {
        return data;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Segment segment && address == segment.address && data.equals(segment.data);
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(address) + data.hashCode();
    }

    @Override
    public String toString() {
        return Numbers.size(size()) + " at " + Hex.of(address);
    }
}
