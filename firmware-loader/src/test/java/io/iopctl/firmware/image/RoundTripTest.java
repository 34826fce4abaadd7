package io.iopctl.firmware.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.iopctl.error.BadInputException;
import java.util.OptionalLong;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RoundTripTest {
    @Property(seed = "4138", tries = 150)
    void whatIsWrittenIsReadBack(@ForAll long seed, @ForAll boolean intel) {
        Image image = Images.random(seed);
        ImageFormat format = intel ? ImageFormat.IHEX : ImageFormat.SREC;

        ImageFile read = Images.parse(format.encode(image, (byte) 0));

        assertThat(read.format()).isEqualTo(format);
        assertThat(read.image().segments()).isEqualTo(image.segments());
        assertThat(read.image().entry()).isEqualTo(image.entry());
    }

    @Property(seed = "4138", tries = 150)
    void overlappingPiecesInAnyOrderMakeTheSameImage(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] memory = new byte[400];
        random.nextBytes(memory);
        byte[] expected = new byte[memory.length];
        SegmentCollector collector = new SegmentCollector(0);
        for (int piece = 0; piece < 20; piece++) {
            int start = random.nextInt(360);
            int length = 1 + random.nextInt(40);
            collector.add(start, memory, start, length);
            System.arraycopy(memory, start, expected, start, length);
        }

        byte[] found = new byte[memory.length];
        collector.toImage("f", OptionalLong.empty()).copyInto(0, found);

        assertThat(found).isEqualTo(expected);
    }

    @Property(seed = "4138", tries = 300)
    void aDamagedByteNeverChangesTheImage(@ForAll long seed) {
        Random random = new Random(seed);
        Image image = Images.random(seed);
        byte[] content = ImageFormat.IHEX.encode(image, (byte) 0);
        content[random.nextInt(random.nextBoolean() ? 12 : content.length)] = (byte) random.nextInt();

        Throwable refusal = catchThrowable(
                () -> assertThat(Images.parse(content).image().segments()).isEqualTo(image.segments()));

        assertThat(refusal == null || refusal instanceof BadInputException)
                .as("%s", refusal)
                .isTrue();
    }
}
