package io.iopctl.emulator.internal.setup;

/** The NOR parts that a board can carry. Offsets are in bytes, and small boot blocks come first. */
public enum FlashPart {
    INTEL16(2, 2, 0, 128 << 10, 32),
    /** An x16 part wired as bytes. */
    INTEL8(1, 2, 0, 128 << 10, 32),
    AMD16(2, 2, 8, 64 << 10, 32),
    AMD8(1, 1, 0, 64 << 10, 0);

    public static final int SIZE = 8 << 20;
    public static final int BOOT_BLOCK_BYTES = 8 << 10;

    private final int busBytes;
    private final int wordBytes;
    private final int bootBlocks;
    private final int mainBlockBytes;
    private final int bufferBytes;

    FlashPart(int busBytes, int wordBytes, int bootBlocks, int mainBlockBytes, int bufferBytes) {
        this.busBytes = busBytes;
        this.wordBytes = wordBytes;
        this.bootBlocks = bootBlocks;
        this.mainBlockBytes = mainBlockBytes;
        this.bufferBytes = bufferBytes;
    }

    public boolean isIntel() {
        return this == INTEL16 || this == INTEL8;
    }

    /** The bytes of one bus cycle. */
    public int busBytes() {
        return busBytes;
    }

    /** The part's own width, in which command and query addresses count. */
    public int wordBytes() {
        return wordBytes;
    }

    /** Zero if it has no write buffer. */
    public int bufferBytes() {
        return bufferBytes;
    }

    public int bootBlocks() {
        return bootBlocks;
    }

    public int mainBlockBytes() {
        return mainBlockBytes;
    }

    public int blocks() {
        return blockOf(SIZE);
    }

    public int blockOf(int offset) {
        return offset < bootBytes() ? offset / BOOT_BLOCK_BYTES : bootBlocks + (offset - bootBytes()) / mainBlockBytes;
    }

    public int blockBytesAt(int offset) {
        return offset < bootBytes() ? BOOT_BLOCK_BYTES : mainBlockBytes;
    }

    public int blockStart(int offset) {
        return offset & -blockBytesAt(offset);
    }

    private int bootBytes() {
        return bootBlocks * BOOT_BLOCK_BYTES;
    }
}
