package io.iopctl.internal.text;

import io.iopctl.error.BadInputException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads the files that users name, however their editor saved them. */
public final class UserFiles {
    private static final int ENCODING_SAMPLE = 256;

    private UserFiles() {}

    /**
     * Reads a whole file, or a pipe.
     *
     * @param what the kind of file, for messages
     */
    public static byte[] read(Path file, String what, int maxBytes) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(maxBytes + 1);
            if (bytes.length > maxBytes) {
                throw new BadInputException(what + " " + file + " is larger than " + Numbers.size(maxBytes));
            }
            return bytes;
        } catch (IOException e) {
            throw new BadInputException("cannot read " + what + " " + file + ": " + reason(e), e);
        }
    }

    /** Opens a text file of any length, in UTF-8 or a wider encoding. */
    public static BufferedReader openText(Path file, String what) {
        try {
            InputStream in = new BufferedInputStream(Files.newInputStream(file));
            in.mark(ENCODING_SAMPLE);
            byte[] start = in.readNBytes(ENCODING_SAMPLE);
            in.reset();
            in.skipNBytes(startsWith(start, 0xEF, 0xBB, 0xBF) ? 3 : 0);
            return new BufferedReader(
                    new InputStreamReader(in, Objects.requireNonNullElse(wideEncoding(start), StandardCharsets.UTF_8)));
        } catch (IOException e) {
            throw new BadInputException("cannot read " + what + " " + file + ": " + reason(e), e);
        }
    }

    /** Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and else Windows-1252. */
    public static String decode(byte[] bytes) {
        Charset wide = wideEncoding(bytes);
        if (wide != null) {
            return withoutMarks(new String(bytes, wide));
        }
        return withoutMarks(narrowText(bytes));
    }

    /** UTF-8, with any byte that is not taken as Windows-1252. Files that two editors have saved hold both. */
    private static String narrowText(byte[] bytes) {
        CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        while (utf8.decode(in, out, true).isError()) {
            out.put(new String(new byte[] {in.get()}, Charset.forName("windows-1252")));
        }
        return out.flip().toString();
    }

    /** Why a file operation failed, in words. */
    public static String reason(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (e instanceof NotDirectoryException) {
            return "not a folder";
        }
        String reason = e instanceof FileSystemException failure ? failure.getReason() : e.getMessage();
        return reason == null ? e.toString() : reason;
    }

    /** Marks also turn up inside files that were joined, and no-break spaces in text pasted from a page. */
    private static String withoutMarks(String text) {
        String clean = text.replace("\uFEFF", "").replace("\u200B", "").replace('\u00A0', ' ');
        boolean dosEndOfFile = clean.stripTrailing().endsWith("\u001A");
        return dosEndOfFile ? clean.substring(0, clean.lastIndexOf('\u001A')) : clean;
    }

    private static @Nullable Charset wideEncoding(byte[] bytes) {
        if (startsWith(bytes, 0xFF, 0xFE, 0, 0) || startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32");
        }
        if (startsWith(bytes, 0xFF, 0xFE) || startsWith(bytes, 0xFE, 0xFF)) {
            return StandardCharsets.UTF_16;
        }
        int pairs = Math.min(bytes.length, ENCODING_SAMPLE) / 2;
        int littleEndian = 0;
        int bigEndian = 0;
        for (int i = 0; i < 2 * pairs; i += 2) {
            littleEndian += bytes[i] != 0 && bytes[i + 1] == 0 ? 1 : 0;
            bigEndian += bytes[i] == 0 && bytes[i + 1] != 0 ? 1 : 0;
        }
        if (2 * littleEndian > pairs) {
            return StandardCharsets.UTF_16LE;
        }
        return 2 * bigEndian > pairs ? StandardCharsets.UTF_16BE : null;
    }

    private static boolean startsWith(byte[] bytes, int... prefix) {
        for (int i = 0; i < prefix.length; i++) {
            if (i >= bytes.length || Byte.toUnsignedInt(bytes[i]) != prefix[i]) {
                return false;
            }
        }
        return true;
    }
}
