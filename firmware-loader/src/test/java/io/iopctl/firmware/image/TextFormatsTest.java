package io.iopctl.firmware.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.error.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class TextFormatsTest {
    private static final String HEX = ":020000040020DA\n:03001000ABCDEF86\n:0400000500200010C7\n:00000001FF\n";
    private static final String SREC = "S0030000FC\nS207200010ABCDEF61\nS5030001FB\nS804200010CB\n";

    static Stream<byte[]> variations() {
        return Stream.of(HEX, SREC)
                .flatMap(text -> Stream.concat(
                        Stream.of(
                                        text,
                                        text.replace("\n", "\r\n"),
                                        text.replace("\n", "\r"),
                                        text.replace("\n", " \t\n\n  "),
                                        text.replace("\n", "\u00A0\n"),
                                        text.toLowerCase(Locale.ROOT),
                                        text.strip(),
                                        "\uFEFF" + text,
                                        "\n\n" + text + "\u001A".repeat(100))
                                .map(each -> each.getBytes(StandardCharsets.UTF_8)),
                        Stream.of("UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "X-UTF-32LE-BOM")
                                .map(name -> text.getBytes(Charset.forName(name)))));
    }

    @ParameterizedTest
    @MethodSource("variations")
    void aFileAsPeopleSaveItReadsLikeACleanOne(byte[] content) {
        ImageFile file = Images.parse(content);

        assertThat(Images.describe(file.image())).isEqualTo("0x200010=abcdef");
        assertThat(file.image().entry()).hasValue(0x200010);
        assertThat(file.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        ":020000021234B6|:01000500AA50|:00000001FF, 0x12345=aa",
        ":020000021000EC|:02FFFF00AABB9B|:00000001FF, 0x10000=bb 0x1FFFF=aa",
        ":020000040001F9|:02FFFF00AABB9B|:00000001FF, 0x1FFFF=aabb",
        ":01000100BB43|:01000000AA55|:02000100BBCC76|:00000001FF, 0x0=aabbcc",
        ":0000000000|:01000000AA55|:00000001FF, 0x0=aa",
        "S306FFFFFFFFAA53|S604000001FA|S70500000000FA, 0xFFFFFFFF=aa"
    })
    void recordsLandWhereTheirFormatSays(String text, String expected) {
        assertThat(Images.describe(Images.parse(text).image())).isEqualTo(expected);
    }

    @Test
    void aSegmentStartIsAnAddress() {
        assertThat(Images.parse(":01000000AA55|:0400000312340005AE|:00000001FF")
                        .image()
                        .entry())
                .hasValue(0x12345);
    }

    @Test
    void theLongestRecordIsRead() {
        assertThat(Images.parse(":FF000000" + "00".repeat(255) + "01|:00000001FF")
                        .image()
                        .size())
                .isEqualTo(255);
    }

    @Test
    void aMissingTerminatorIsAWarning() {
        ImageFile file = Images.parse("S1040000AA51");

        assertThat(Images.describe(file.image())).isEqualTo("0x0=aa");
        assertThat(file.warnings()).singleElement().asString().contains("no terminator");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '>',
            value = {
                ":01000000AA55||:01000100BB44|:00000001FF > f:3: bad checksum: the record has 0x44, but",
                ":02000000AA54|:00000001FF > f:1: the record has 6 bytes, but its count calls for 7",
                ":01000000AA55|:01000000AB54|:00000001FF > f:2: conflicting overlap: 0x0 is 0xAB here, but was 0xAA",
                ":01000000AA55|:00000001FF|:01000100BB43 > f:3: data after the end record of line 2",
                ":01000000AA55|:01000100BB43 > f:2: the file is cut short",
                ":01000000AA55|:01000100B > f:2: the record has an odd number of digits",
                ":01000000AA55|:01000100BG43|:00000001FF > in column 11 is not a hexadecimal digit",
                ":00000006FA|:00000001FF > f:1: unknown record type 06",
                ":0100000400FB|:00000001FF > f:1: a record of this type has 2 bytes",
                ":02000004FFFFFC|:02FFFF00AABB9B|:00000001FF > f:2: the data at 0xFFFFFFFF runs past",
                ";01000000AA55|:00000001FF > f:1: a record starts with",
                "01000000AA55 > pass --format raw",
                ":010 > f:1: the record has an odd number",
                ":00000001FF > f holds no data",
                "S1040000AA52 > f:1: bad checksum",
                "S1040000AA51|S5030002FA > f:2: the count record calls for 2 data records, but there were 1",
                "S1040000AA51|S9030000FC|S1040001BB3F > f:3: data after the end record",
                "S4040000AA51 > f:1: unknown record type",
                "S304000000FB > f:1: the count does not suit an S3 record",
                "S1040000AA51|S > f:2: the record is cut short"
            })
    void damageIsRefusedWithItsLineAndCause(String text, String message) {
        assertThatThrownBy(() -> Images.parse(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @EnumSource(names = {"IHEX", "SREC"})
    void aFileWhoseStartIsWipedIsNotTakenAsRaw(ImageFormat format) {
        byte[] content = format.encode(Image.of(0, new byte[20_000]), (byte) 0);
        Arrays.fill(content, 0, 16_384, (byte) 0);

        assertThatThrownBy(() -> Images.parse(content)).hasMessageContainingAll(format.title(), "--format raw");
        assertThat(ImageFile.parse("f", content, Optional.of(ImageFormat.RAW))
                        .image()
                        .size())
                .isEqualTo(content.length);
    }

    @Test
    void aPageSavedUnderAnImagesNameIsNotTakenAsRaw() {
        byte[] page = "<html>Not found</html>".getBytes(StandardCharsets.UTF_8);

        assertThatThrownBy(() -> ImageFile.parse("app.HEX", page, Optional.empty()))
                .hasMessageContaining("Intel HEX");
    }

    @Test
    void binaryThatStartsWithAColonIsRaw() {
        assertThat(Images.parse(new byte[] {':', 0, 0, (byte) 0xEA, 1, 2, 3, 4}).format())
                .isEqualTo(ImageFormat.RAW);
    }

    @Test
    void aHugeFileIsRefusedByItsSize(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("disk.img");
        try (FileChannel sparse = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            sparse.write(ByteBuffer.allocate(1), 1L << 36);
        }

        assertThatThrownBy(() -> ImageFile.read(file)).hasMessageContaining("larger than 64 MiB");
    }

    @Test
    void aSparseImageIsNotFlattenedPastTheLimit() {
        Image image = Images.parse("S1040000AA51|S306FFFFFFFFAA53").image();

        assertThat(image.size()).isEqualTo(2);
        assertThatThrownBy(() -> ImageFormat.RAW.encode(image, (byte) 0)).hasMessageContaining("use ihex or srec");
    }
}
