package io.iopctl.pci;

/** Zeroed, page-aligned host memory that the device may read and write. Stop the device before closing it. */
public interface DmaBuffer extends AutoCloseable {
    /** The address that the device uses. */
    long deviceAddress();

    int size();

    /** Copies out of the buffer. */
    void get(int offset, byte[] target, int targetOffset, int length);

    /** Copies into the buffer. */
    void put(int offset, byte[] source, int sourceOffset, int length);

    @Override
    void close();
}
