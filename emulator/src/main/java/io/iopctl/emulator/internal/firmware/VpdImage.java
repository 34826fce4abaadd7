package io.iopctl.emulator.internal.firmware;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** The vital product data of a new board, in the format of PCI 2.3, appendix I. */
final class VpdImage {
    static final int BYTES = 256;

    /** Where the read-only part ends. */
    private static final int WRITABLE_FROM = 128;

    private static final byte IDENTIFIER = (byte) 0x82;
    private static final byte READ_ONLY = (byte) 0x90;
    private static final byte READ_WRITE = (byte) 0x91;
    private static final byte END = 0x78;
    private static final int HEADER_BYTES = 3;

    private VpdImage() {}

    static byte[] build() {
        ByteBuffer image = ByteBuffer.allocate(BYTES).order(ByteOrder.LITTLE_ENDIAN);
        byte[] name = ascii("iopctl emulated 4138xx board");
        image.put(IDENTIFIER).putShort((short) name.length).put(name);

        openList(image, READ_ONLY, WRITABLE_FROM);
        keyword(image, "PN", ascii("IOPCTL-EMU"));
        keyword(image, "EC", ascii("A1"));
        keyword(image, "SN", ascii("EMU00000001"));
        int checksumAt = image.position() + HEADER_BYTES;
        keyword(image, "RV", new byte[WRITABLE_FROM - checksumAt]);
        int sum = 0;
        for (int i = 0; i < checksumAt; i++) {
            sum += image.get(i);
        }
        image.put(checksumAt, (byte) -sum);

        openList(image, READ_WRITE, BYTES - 1);
        keyword(image, "YA", ascii("no asset tag    "));
        keyword(image, "RW", new byte[BYTES - 1 - image.position() - HEADER_BYTES]);
        return image.put(END).array();
    }

    private static void openList(ByteBuffer image, byte tag, int end) {
        int length = end - image.position() - HEADER_BYTES;
        image.put(tag).putShort((short) length);
    }

    private static void keyword(ByteBuffer image, String keyword, byte[] value) {
        image.put(ascii(keyword)).put((byte) value.length).put(value);
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
