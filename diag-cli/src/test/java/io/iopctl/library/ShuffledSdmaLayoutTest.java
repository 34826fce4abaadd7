package io.iopctl.library;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.driver.Board;
import io.iopctl.driver.BoardOptions;
import io.iopctl.driver.sram.Sram;
import io.iopctl.emulator.Emulator;
import io.iopctl.emulator.EmulatorOptions;
import io.iopctl.regmap.Overlay;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.time.Clock;
import io.iopctl.time.ManualClock;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The real layout will differ from the stand-in's, so nothing may depend on that. */
class ShuffledSdmaLayoutTest {
    @Property(tries = 30, seed = "4138")
    void transfersWorkWhereverTheRegistersAre(@ForAll long seed) {
        Random random = new Random(seed);
        RegisterMap map = EmulatedBoardTest.STAND_IN.with(Overlay.parse("shuffled", layout(random)));
        Clock clock = new ManualClock();
        String keys = random.nextBoolean() ? "layout=8k,timing=real" : "";
        Emulator emulator = Emulator.open(EmulatorOptions.parse(keys), map, clock);
        byte[] data = EmulatedBoardTest.noise(4 * (1 + random.nextInt(3000)));
        int offset = 4 * random.nextInt(100_000);

        try (Board board = Board.open(emulator, BoardOptions.defaults().map(map).clock(clock))) {
            board.sdma().write(offset, data);

            assertThat(board.sram().read(offset, data.length, Sram.Route.PIO)).isEqualTo(data);
            assertThat(board.sdma().read(offset, data.length)).isEqualTo(data);
        }
        assertThat(emulator.violations()).isEmpty();
    }

    private static String layout(Random random) {
        List<Integer> offsets = IntStream.range(0, 64)
                .map(slot -> 0x18200 + 4 * slot)
                .filter(offset -> !Set.of(0x18238, 0x1823C, 0x18288, 0x1828C).contains(offset))
                .boxed()
                .collect(Collectors.toList());
        Collections.shuffle(offsets, random);
        Iterator<Integer> next = offsets.iterator();
        int swapOn = random.nextInt(2);
        StringBuilder text = new StringBuilder("unit sdma\nconstant MAX_COUNT value=" + (64 + random.nextInt(9000))
                + "\nconstant SWAP_ON value=" + swapOn + "\nconstant SWAP_OFF value=" + (1 - swapOn) + "\n");
        for (String name : "L2H_DLAR L2H_DUAR L2H_SLAR H2L_DLAR H2L_SUAR H2L_SLAR".split(" ")) {
            text.append("register " + name + " offset=" + next.next() + "\n");
        }
        for (String channel : List.of("L2H", "H2L")) {
            int width = 10 + random.nextInt(5);
            int half = 16 * random.nextInt(2);
            text.append("register " + channel + "_BCR offset=" + next.next() + "\n"
                    + field("COUNT", half + random.nextInt(3), width));
            if (channel.equals("L2H")) {
                text.append(field("COUNT_COPY", 16 - half + random.nextInt(3), width));
            }
            text.append("register " + channel + "_CSR\n" + field("CHGO", half + 1 + random.nextInt(15), 1)
                    + field("ERROR", 17 - half + random.nextInt(10), 1 + random.nextInt(4)));
            text.append("register " + channel + "_BSCR offset=" + next.next() + "\n"
                    + field("SWAP", random.nextInt(32), 1));
        }
        return text.toString();
    }

    private static String field(String name, int lsb, int width) {
        return "field " + name + " bits=" + (lsb + width - 1) + ":" + lsb + "\n";
    }
}
