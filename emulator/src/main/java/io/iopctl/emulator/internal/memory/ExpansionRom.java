package io.iopctl.emulator.internal.memory;

import io.iopctl.emulator.internal.core.Target;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Something for the ROM window to show: one image with a valid PCI header and no code, in erased memory. */
public final class ExpansionRom implements Target {
    /** Made up, and clear of the flash at 0xF0000000, which spans at most 32 MiB (p547). */
    public static final long BASE = 0xF200_0000L;

    private static final int IMAGE_BYTES = 512;
    private static final int DATA_STRUCTURE = 0x20;

    /** No BIOS runs an image of this code type. */
    private static final byte NO_CODE = (byte) 0xFF;

    private static final byte LAST_IMAGE = (byte) 0x80;

    private final ByteBuffer image = ByteBuffer.allocate(IMAGE_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private final int size;

    /** The IDs are the first dword of configuration space. */
    public ExpansionRom(int size, int ids, int classCode) {
        this.size = size;
        image.putShort(0, (short) 0xAA55).put(2, (byte) 1).putShort(0x18, (short) DATA_STRUCTURE);
        image.put(DATA_STRUCTURE, "PCIR".getBytes(StandardCharsets.US_ASCII))
                .putInt(DATA_STRUCTURE + 0x04, ids)
                .putShort(DATA_STRUCTURE + 0x0A, (short) 0x18)
                .putInt(DATA_STRUCTURE + 0x0C, classCode << Byte.SIZE)
                .putShort(DATA_STRUCTURE + 0x10, (short) 1)
                .put(DATA_STRUCTURE + 0x14, NO_CODE)
                .put(DATA_STRUCTURE + 0x15, LAST_IMAGE);
        int sum = 0;
        for (byte each : image.array()) {
            sum += each;
        }
        image.put(IMAGE_BYTES - 1, (byte) -sum);
    }

    @Override
    public boolean claims(long address) {
        return address >= BASE && address - BASE < size;
    }

    @Override
    public int read(long address, int lanes) {
        return address - BASE < IMAGE_BYTES ? image.getInt((int) (address - BASE)) : -1;
    }

    @Override
    public void write(long address, int lanes, int value) {
        // Read-only memory takes a write and stays as it is.
    }

    @Override
    public boolean takesBursts(long address) {
        return true;
    }

    @Override
    public boolean hasSideEffects() {
        return false;
    }
}
