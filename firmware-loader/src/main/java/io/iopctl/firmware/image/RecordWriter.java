package io.iopctl.firmware.image;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Builds the lines of both text formats. */
final class RecordWriter {
    /** The length that every reader takes. */
    static final int DATA_PER_RECORD = 16;

    private static final byte[] DIGITS = "0123456789ABCDEF".getBytes(StandardCharsets.US_ASCII);

    private final int wantedSum;
    private byte[] text = new byte[1024];
    private int used;
    private int sum;

    /** The checksum makes each record's bytes add up to {@code wantedSum}. */
    RecordWriter(int wantedSum) {
        this.wantedSum = wantedSum;
    }

    RecordWriter begin(String prefix) {
        for (int i = 0; i < prefix.length(); i++) {
            put(prefix.charAt(i));
        }
        sum = 0;
        return this;
    }

    /** Adds a big-endian number of {@code count} bytes. */
    RecordWriter number(long value, int count) {
        for (int shift = Byte.SIZE * (count - 1); shift >= 0; shift -= Byte.SIZE) {
            int octet = (int) (value >>> shift) & 0xFF;
            put(DIGITS[octet >>> 4]);
            put(DIGITS[octet & 0xF]);
            sum += octet;
        }
        return this;
    }

    RecordWriter data(Segment segment, long address, int count) {
        int from = (int) (address - segment.address());
        for (int i = from; i < from + count; i++) {
            number(segment.data().get(i), 1);
        }
        return this;
    }

    void end() {
        number(wantedSum - sum, 1);
        put('\n');
    }

    byte[] toBytes() {
        return Arrays.copyOf(text, used);
    }

    private void put(int character) {
        if (used == text.length) {
            text = Arrays.copyOf(text, 2 * used);
        }
        text[used++] = (byte) character;
    }
}
