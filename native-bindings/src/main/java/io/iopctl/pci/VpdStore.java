package io.iopctl.pci;

/** Where a function keeps its vital product data. Offsets are multiples of 4. */
public interface VpdStore {
    /** The four bytes at an offset; fewer, or none, where the store ends. */
    byte[] read(int offset);

    /** Writes four bytes. A store may ignore writes to its read-only part, so read them back. */
    void write(int offset, byte[] dword);
}
