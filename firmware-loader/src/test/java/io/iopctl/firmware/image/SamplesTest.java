package io.iopctl.firmware.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Other projects' test vectors. The expected values are those that their notes give. */
class SamplesTest {
    @ParameterizedTest
    @CsvSource({
        "ihex/simple.hex, IHEX, 2, 0x1234, 0xABCD567B, 6, 0xABCD5678",
        "ihex/data.hex, IHEX, 1, 0xDA7A, 0xDA7D, 3, 0xCAFE",
        "ihex/merge_reversed_holes.hex, IHEX, 1, 0, 256, 256, -1",
        "ihex/in_blank_lines.hex, IHEX, 1, 0x100, 0x140, 64, -1",
        "srec/simple.srec, SREC, 1, 0x12345678, 0x1234567B, 3, 0x89ABCDEF",
        "srec/simple_srec.hex, SREC, 2, 0x1234, 0xABCD567B, 6, 0xABCD5678",
        "srec/header.mot, SREC, 1, 0, 256, 256, 0",
        "srec/holes.mot, SREC, 8, 0, 0xF0, 128, 0",
        "srec/convert.s19, SREC, 1, 0x100, 0x140, 64, -1"
    })
    void aSoundSampleIsRead(
            String name, ImageFormat format, int segments, long start, long end, long size, long entry) {
        ImageFile file = ImageFile.read(sample(name));
        Image image = file.image();

        assertThat(file.format()).isEqualTo(format);
        assertThat(image.segments()).hasSize(segments);
        assertThat(List.of(
                        image.start(), image.end(), image.size(), image.entry().orElse(-1)))
                .containsExactly(start, end, size, entry);
    }

    @ParameterizedTest
    @CsvSource({"ihex/eeprom_PIC18F1220.hex, :3: conflicting overlap", "srec/bad_crc.s19, :1: bad checksum"})
    void aDamagedSampleIsRefused(String name, String message) {
        Path file = sample(name);

        assertThatThrownBy(() -> ImageFile.read(file)).hasMessageContaining(name + message);
    }

    private static Path sample(String name) {
        Path file = Path.of(System.getProperty("iopctl.samples"), name);
        assumeTrue(Files.exists(file), "there is no sample " + file);
        return file;
    }
}
