package io.iopctl.firmware.image;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Numbers;
import io.iopctl.internal.text.UserFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * An image as it was read. Damage is refused with a {@link BadInputException} that names the file, the line and the
 * cause.
 *
 * @param warnings what was odd but harmless
 */
public record ImageFile(ImageFormat format, Image image, List<String> warnings) {
    /** Room for the largest image as Intel HEX in UTF-16. */
    private static final int MAX_TEXT_BYTES = 6 * Image.MAX_BYTES;

    /** Reads a file or a pipe, and tells the format from its content. */
    public static ImageFile read(Path file) {
        return read(file, Optional.empty());
    }

    /** Reads a file or a pipe in the given format, if one is given. */
    public static ImageFile read(Path file, Optional<ImageFormat> format) {
        try (InputStream in = Files.newInputStream(file)) {
            return read(file.toString(), in, Files.size(file), format);
        } catch (IOException e) {
            throw new BadInputException("cannot read the image " + file + ": " + UserFiles.reason(e), e);
        }
    }

    /** As {@link #read(Path, Optional)}, for content that is at hand. */
    public static ImageFile parse(String name, byte[] content, Optional<ImageFormat> format) {
        try {
            return read(name, new ByteArrayInputStream(content), content.length, format);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The size is 0 for a pipe. */
    private static ImageFile read(String name, InputStream in, long size, Optional<ImageFormat> given)
            throws IOException {
        byte[] head = in.readNBytes(Sniffer.SAMPLE_BYTES);
        if (head.length == 0) {
            throw new BadInputException(name + " is empty");
        }
        ImageFormat format = given.orElseGet(() -> Sniffer.formatOf(head));
        InputStream whole = new SequenceInputStream(new ByteArrayInputStream(head), in);
        if (format == ImageFormat.IHEX || format == ImageFormat.SREC) {
            checkSize(name, size, MAX_TEXT_BYTES);
            InputStream text = Sniffer.isWide(head) ? narrowed(readAll(name, whole, size, MAX_TEXT_BYTES)) : whole;
            // Records of the usual 16 bytes take a little more than 8/3 of their data.
            SegmentCollector data = new SegmentCollector(size * 3 / 8);
            return format == ImageFormat.IHEX ? IntelHex.read(name, text, data) : SRecords.read(name, text, data);
        }
        byte[] content = readAll(name, whole, size, Image.MAX_BYTES);
        if (format == ImageFormat.ELF) {
            return new ImageFile(format, Elf32.read(name, content), List.of());
        }
        if (given.isEmpty()) {
            Sniffer.refuseFalseRaw(name, content);
        }
        return new ImageFile(format, new Image(List.of(new Segment(0, content)), OptionalLong.empty()), List.of());
    }

    private static InputStream narrowed(byte[] wideText) {
        return new ByteArrayInputStream(UserFiles.decode(wideText).getBytes(StandardCharsets.UTF_8));
    }

    private static byte[] readAll(String name, InputStream in, long size, int limit) throws IOException {
        checkSize(name, size, limit);
        byte[] content = in.readNBytes(limit + 1);
        checkSize(name, content.length, limit);
        return content;
    }

    private static void checkSize(String name, long size, int limit) {
        if (size > limit) {
            throw new BadInputException(name + " is larger than " + Numbers.size(limit)
                    + ", the limit for a file of its format; a flash holds at most 32 MiB");
        }
    }
}
