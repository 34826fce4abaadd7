package io.iopctl.cli.report;

import io.iopctl.cli.selftest.SramMap;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Draws the SRAM with a column for each data bit and a row for each band of addresses. */
final class SramPicture {
    private static final int BANDS = 16;
    private static final int CELL_WIDTH = 22;
    private static final int CELL_HEIGHT = 16;
    private static final int LEFT = 64;

    private SramPicture() {}

    static void draw(SramMap map, Markup page) {
        long bandSize = map.size() / BANDS;
        int[] bad = new int[BANDS];
        Arrays.fill(bad, map.everywhere());
        map.words().forEach((offset, bits) -> bad[(int) (offset / bandSize)] |= bits);
        int width = x(0) + CELL_WIDTH;
        page.open(
                "svg",
                "width",
                width,
                "viewBox",
                "0 0 " + width + " " + y(BANDS),
                "role",
                "img",
                "aria-label",
                "Map of failing SRAM bits");
        for (int bit = 0; bit < Integer.SIZE; bit++) {
            page.leaf("text", bit, "x", x(bit) + CELL_WIDTH / 2, "y", y(0) - 4, "text-anchor", "middle");
        }
        for (int band = 0; band < BANDS; band++) {
            page.leaf("text", Hex.of(band * bandSize, 5), "x", 0, "y", y(band + 1) - 4);
            for (int bit = 0; bit < Integer.SIZE; bit++) {
                page.empty(
                        "rect",
                        "x",
                        x(bit),
                        "y",
                        y(band),
                        "width",
                        CELL_WIDTH,
                        "height",
                        CELL_HEIGHT,
                        "class",
                        (bad[band] >>> bit & 1) == 0 ? "good" : "bad");
            }
        }
        page.close()
                .leaf(
                        "p",
                        "A column is a data bit, and a row is " + Numbers.size(bandSize)
                                + ". Red is where a bit was seen to fail.");
        if (map.everywhere() != 0) {
            page.leaf("code", "every word tried: " + bits(map.everywhere()));
        }
        map.words().forEach((offset, bits) -> page.leaf("code", "sram:" + Hex.of(offset) + ": " + bits(bits)));
    }

    private static String bits(int mask) {
        return mask == -1
                ? "the whole word"
                : IntStream.range(0, Integer.SIZE)
                        .filter(bit -> (mask >>> bit & 1) != 0)
                        .mapToObj(bit -> "bit " + bit)
                        .collect(Collectors.joining(", "));
    }

    private static int x(int bit) {
        return LEFT + (Integer.SIZE - 1 - bit) * CELL_WIDTH;
    }

    private static int y(int band) {
        return (band + 1) * CELL_HEIGHT;
    }
}
