package io.iopctl.firmware.image;

import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * Reads lines that are a mark and then pairs of hexadecimal digits, as both text formats have. A clean line is decoded
 * in one pass where it lies in the buffer; only an untidy one becomes a string.
 */
final class RecordReader {
    /** A count, four bytes of address or type, 255 of data and a checksum. */
    private static final int LONGEST_RECORD = 261;

    private static final int LONGEST_LINE = 4096;
    private static final byte[] DIGITS = digitValues();

    private final String file;
    private final InputStream in;
    private final char mark;
    private final int prefixLength;
    private final byte[] buffer = new byte[16 * LONGEST_LINE];
    private final byte[] record = new byte[LONGEST_RECORD];
    private int position;
    private int limit;
    private int line;
    private int length;
    private int sum;
    private byte kind;

    /** The prefix is the mark, and in an S-record also the character after it. */
    RecordReader(String file, InputStream in, char mark, int prefixLength) {
        this.file = file;
        this.in = in;
        this.mark = mark;
        this.prefixLength = prefixLength;
    }

    /** Moves to the next line that is not blank, if there is one. */
    boolean next() throws IOException {
        while (limit - position > LONGEST_LINE || refill()) {
            line++;
            if (limit - position > prefixLength && buffer[position] == mark) {
                int stop = decode(buffer, position, limit);
                if (stop < limit && isBreak(buffer[stop])) {
                    skipBreak(stop);
                    return true;
                }
            }
            if (decodeUntidyLine()) {
                return true;
            }
        }
        return false;
    }

    /** The last character of the prefix. */
    char kind() {
        return (char) Byte.toUnsignedInt(kind);
    }

    /** Checks that the record has as many bytes as its first says, plus {@code uncounted}, and that they add up. */
    void check(int uncounted, int wantedSum) {
        int expected = length == 0 ? uncounted : (int) number(0, 1) + uncounted;
        if (length != expected) {
            throw error("the record has " + length + " bytes, but its count calls for " + expected
                    + (length < expected ? ": it is cut short" : ""));
        }
        if ((sum & 0xFF) != wantedSum) {
            long found = number(length - 1, 1);
            throw error("bad checksum: the record has " + Hex.of(found, 2) + ", but its bytes call for "
                    + Hex.of((found - sum + wantedSum) & 0xFF, 2));
        }
    }

    /** Some of the record's bytes as a big-endian number. */
    long number(int from, int count) {
        long value = 0;
        for (int i = from; i < from + count; i++) {
            value = value << Byte.SIZE | Byte.toUnsignedLong(record[i]);
        }
        return value;
    }

    /** Hands on some of the record's bytes as the data at an address. */
    void copyTo(SegmentCollector data, long address, int from, int count) {
        try {
            data.add(address, record, from, count);
        } catch (BadInputException e) {
            throw error(String.valueOf(e.getMessage()));
        }
    }

    /** Call after the end record. */
    void requireEnd() throws IOException {
        int endLine = line;
        if (next()) {
            throw error("data after the end record of line " + endLine + "; were two files joined?");
        }
    }

    BadInputException error(String reason) {
        return BadInputException.at(file, Math.max(1, line), reason);
    }

    /** Returns where the digit pairs stop. */
    private int decode(byte[] text, int start, int end) {
        kind = text[start + prefixLength - 1];
        int first = start + prefixLength;
        int most = Math.min(LONGEST_RECORD, (end - first) / 2);
        int count = 0;
        int total = 0;
        for (int at = first; count < most; count++, at += 2) {
            int value = DIGITS[text[at] & 0xFF] << 4 | DIGITS[text[at + 1] & 0xFF];
            if (value < 0) {
                break;
            }
            record[count] = (byte) value;
            total += value;
        }
        length = count;
        sum = total;
        return first + 2 * count;
    }

    /** Returns false for a blank line. */
    private boolean decodeUntidyLine() {
        int end = position;
        while (end < limit && !isBreak(buffer[end])) {
            end++;
        }
        if (end - position >= LONGEST_LINE) {
            throw error("the line is too long to be a record");
        }
        // Serial transfers pad a file with the DOS end-of-file character.
        String text = UserFiles.decode(Arrays.copyOfRange(buffer, position, end))
                .replace('\u001A', ' ')
                .strip();
        skipBreak(end);
        if (text.isEmpty()) {
            return false;
        }
        if (Character.toUpperCase(text.charAt(0)) != mark) {
            throw error("a record starts with '" + mark + "', not " + quote(text.charAt(0))
                    + ". If the file is raw data, pass --format raw");
        }
        byte[] ascii = text.getBytes(StandardCharsets.US_ASCII);
        if (ascii.length < prefixLength) {
            throw error("the record is cut short");
        }
        int stop = decode(ascii, 0, ascii.length);
        if (stop < ascii.length) {
            throw error(whyNotDigits(text, stop));
        }
        return true;
    }

    private String whyNotDigits(String text, int stop) {
        if (length == LONGEST_RECORD) {
            return "the line is too long to be a record";
        }
        int bad = HexFormat.isHexDigit(text.charAt(stop)) ? stop + 1 : stop;
        return bad == text.length()
                ? "the record has an odd number of digits: it is cut short"
                : quote(text.charAt(bad)) + " in column " + (bad + 1) + " is not a hexadecimal digit";
    }

    private void skipBreak(int at) {
        boolean pair = at + 1 < limit && buffer[at] == '\r' && buffer[at + 1] == '\n';
        position = Math.min(limit, at + (pair ? 2 : 1));
    }

    /** Returns whether anything is left to read. */
    private boolean refill() throws IOException {
        CancelledException.throwIfInterrupted();
        int left = limit - position;
        System.arraycopy(buffer, position, buffer, 0, left);
        position = 0;
        limit = left + in.readNBytes(buffer, left, buffer.length - left);
        return limit > 0;
    }

    private static boolean isBreak(byte character) {
        return character == '\n' || character == '\r';
    }

    private static String quote(char character) {
        return character >= ' ' && character <= '~' ? "'" + character + "'" : "U+" + Hex.digits(character, 4);
    }

    private static byte[] digitValues() {
        byte[] values = new byte[256];
        for (int character = 0; character < values.length; character++) {
            values[character] = (byte) (HexFormat.isHexDigit(character) ? HexFormat.fromHexDigit(character) : -1);
        }
        return values;
    }
}
