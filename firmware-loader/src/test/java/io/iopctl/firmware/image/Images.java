package io.iopctl.firmware.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.iopctl.internal.text.Hex;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.Collectors;

/** Makes and reads images for tests. */
final class Images {
    private Images() {}

    static ImageFile parse(byte[] content) {
        return ImageFile.parse("f", content, Optional.empty());
    }

    /** A bar stands for a line break. */
    static ImageFile parse(String text) {
        return parse(text.replace('|', '\n').getBytes(StandardCharsets.UTF_8));
    }

    /** Each segment as {@code address=bytes}. */
    static String describe(Image image) {
        return image.segments().stream()
                .map(segment -> Hex.of(segment.address()) + "=" + HexFormat.of().formatHex(segment.bytes()))
                .collect(Collectors.joining(" "));
    }

    /** A few segments, which often lie across the boundaries where a format changes its records. */
    static Image random(long seed) {
        Random random = new Random(seed);
        long[] boundaries = {300, 0x1_0000, 0x10_0000, 0x100_0000, 0x8000_0000L, 0xFFF0_0000L};
        long address = boundaries[random.nextInt(boundaries.length)] - random.nextInt(300);
        List<Segment> segments = new ArrayList<>();
        for (int left = 1 + random.nextInt(5); left > 0; left--) {
            byte[] data = new byte[1 + random.nextInt(600)];
            random.nextBytes(data);
            segments.add(new Segment(address, data));
            address += data.length + 1 + random.nextInt(random.nextBoolean() ? 20 : 70_000);
        }
        return new Image(segments, OptionalLong.of(segments.get(0).address() + 1));
    }

    /** Runs one of the GNU binutils. Without it the test is skipped, but not in CI. */
    static void run(Path folder, String command) throws IOException, InterruptedException {
        Process process;
        try {
            process = new ProcessBuilder(command.split(" "))
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException e) {
            assumeTrue(System.getenv("CI") != null, "the GNU binutils are not installed");
            throw e;
        }
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as("%s said: %s", command, output).isZero();
    }
}
