package io.iopctl.firmware.image;

import io.iopctl.error.BadInputException;
import java.util.List;
import java.util.Optional;

/** Jazzer's targets, one for each parser. A parser may refuse its input; what it accepts must survive a round trip. */
public final class Fuzz {
    private Fuzz() {}

    public static final class Ihex {
        public static void fuzzerTestOneInput(byte[] input) {
            read(input, Optional.of(ImageFormat.IHEX));
        }
    }

    public static final class Srec {
        public static void fuzzerTestOneInput(byte[] input) {
            read(input, Optional.of(ImageFormat.SREC));
        }
    }

    public static final class Elf {
        public static void fuzzerTestOneInput(byte[] input) {
            read(input, Optional.of(ImageFormat.ELF));
        }
    }

    public static final class Detect {
        public static void fuzzerTestOneInput(byte[] input) {
            read(input, Optional.empty());
        }
    }

    public static final class Rom {
        public static void fuzzerTestOneInput(byte[] input) {
            OptionRom rom = OptionRom.parse(input);
            if (rom.problems().isEmpty() && rom.entries().stream().noneMatch(OptionRom.Entry::last)) {
                throw new AssertionError("a sound ROM without a last image");
            }
        }
    }

    private static void read(byte[] input, Optional<ImageFormat> format) {
        Image image;
        try {
            image = ImageFile.parse("f", input, format).image();
        } catch (BadInputException refused) {
            return;
        }
        for (ImageFormat text : List.of(ImageFormat.IHEX, ImageFormat.SREC)) {
            ImageFile again = ImageFile.parse("f", text.encode(image, (byte) 0), Optional.of(text));
            if (!again.image().segments().equals(image.segments())) {
                throw new AssertionError("changed by a round trip through " + text);
            }
        }
    }
}
