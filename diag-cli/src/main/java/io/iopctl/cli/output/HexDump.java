package io.iopctl.cli.output;

import io.iopctl.internal.text.Hex;
import io.iopctl.pci.Width;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** Rows of 16 bytes, printed as they fill, so that a dump of any length needs no memory. */
public final class HexDump {
    private static final int ROW_BYTES = 16;

    private final Consumer<String> lines;
    private final Width width;
    private final int addressDigits;
    private final StringBuilder words = new StringBuilder();
    private final StringBuilder text = new StringBuilder();
    private long rowAddress;

    public HexDump(Consumer<String> lines, long start, long length, Width width) {
        this.lines = lines;
        this.width = width;
        rowAddress = start;
        addressDigits = Math.max(4, Hex.digits(start + length - 1, 1).length());
    }

    /** Adds the next word, or dashes for one that was not read. */
    public void add(OptionalLong word) {
        int digits = 2 * width.bytes();
        words.append(' ').append(word.isPresent() ? Hex.digits(word.getAsLong(), digits) : "-".repeat(digits));
        for (int i = 0; i < width.bytes(); i++) {
            char c = (char) Byte.toUnsignedInt((byte) (word.orElse(0) >>> (i * Byte.SIZE)));
            text.append(word.isEmpty() ? ' ' : c >= ' ' && c <= '~' ? c : '.');
        }
        if (text.length() == ROW_BYTES) {
            finish();
        }
    }

    /** Prints a last, short row. */
    public void finish() {
        if (text.isEmpty()) {
            return;
        }
        int fullRow = ROW_BYTES / width.bytes() * (2 * width.bytes() + 1);
        lines.accept(Hex.digits(rowAddress, addressDigits) + ":" + words + " ".repeat(fullRow - words.length()) + "  |"
                + text + "|");
        rowAddress += text.length();
        words.setLength(0);
        text.setLength(0);
    }
}
