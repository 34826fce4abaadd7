package io.iopctl.firmware.image;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The ways in which an image is stored. */
public enum ImageFormat {
    RAW("raw binary", "bin", "raw", "img", "rom"),
    IHEX("Intel HEX", "hex", "ihex", "ihx", "mcs"),
    SREC("S-record", "srec", "s19", "s28", "s37", "mot"),
    ELF("ELF32", "elf", "axf");

    private final String title;
    private final String suffixes;

    ImageFormat(String title, String... suffixes) {
        this.title = title;
        this.suffixes = String.join("|", suffixes);
    }

    /** The format that a file's name suggests. */
    public static Optional<ImageFormat> bySuffix(String fileName) {
        return Stream.of(values())
                .filter(format -> fileName.matches("(?is).*\\.(" + format.suffixes + ")"))
                .findFirst();
    }

    /** The name in options and in JSON. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String title() {
        return title;
    }

    /**
     * The content of a file that holds the image.
     *
     * @param fill what a raw file has in the gaps; it starts at the image's first byte
     */
    public byte[] encode(Image image, byte fill) {
        return switch (this) {
            case RAW -> flatten(image, fill);
            case IHEX -> IntelHex.write(image);
            case SREC -> SRecords.write(image);
            case ELF -> throw new BadInputException("ELF can be read but not written: use raw, ihex or srec");
        };
    }

    private static byte[] flatten(Image image, byte fill) {
        long span = image.end() - image.start();
        if (span > Image.MAX_BYTES) {
            throw new BadInputException("the data runs from " + Hex.of(image.start()) + " to " + Hex.of(image.end() - 1)
                    + ", so a raw file would be larger than " + Numbers.size(Image.MAX_BYTES)
                    + ": use ihex or srec, which keep gaps");
        }
        byte[] flat = new byte[(int) span];
        Arrays.fill(flat, fill);
        image.copyInto(image.start(), flat);
        return flat;
    }
}
