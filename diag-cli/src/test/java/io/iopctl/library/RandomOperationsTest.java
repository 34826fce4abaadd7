package io.iopctl.library;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.driver.Board;
import io.iopctl.driver.BoardOptions;
import io.iopctl.emulator.Emulator;
import io.iopctl.emulator.EmulatorOptions;
import io.iopctl.time.Clock;
import io.iopctl.time.ManualClock;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The units share windows, bus mastering and the Messaging Unit, so any order of their operations must do. */
class RandomOperationsTest {
    private static final int STEPS = 150;
    private static final List<List<String>> KEYS = List.of(
            List.of("layout=bringup", "layout=bringup", "layout=8k", "layout=2m"),
            List.of("bus=pcie", "bus=pcix"),
            List.of("timing=instant", "timing=real"),
            List.of("queues=on", "queues=off"),
            List.of("flash=amd16", "flash=amd16", "flash=amd8", "flash=intel16", "flash=intel8"));

    @Property(tries = 20, seed = "4138")
    void theBoardAgreesWithAModelAndRecordsNoMistake(@ForAll long seed) {
        Random random = new Random(seed);
        String keys = KEYS.stream()
                .map(choices -> choices.get(random.nextInt(choices.size())))
                .collect(Collectors.joining(","));
        Clock clock = new ManualClock();
        Emulator emulator = Emulator.open(EmulatorOptions.parse(keys), EmulatedBoardTest.STAND_IN, clock);

        try (Board board = Board.open(
                emulator,
                BoardOptions.defaults().map(EmulatedBoardTest.STAND_IN).clock(clock))) {
            List<Runnable> operations = new ArrayList<>(new MessagingModel(board, random).operations());
            operations.addAll(new MemoryModel(board, random).operations());
            for (int step = 0; step < STEPS; step++) {
                operations.get(random.nextInt(operations.size())).run();
                assertThat(emulator.violations()).as("%s, step %d", keys, step).isEmpty();
            }
            board.interrupts().close();
            board.sdma().close();
            assertThat(board.at("COMMAND.BUS_MASTER").read()).as(keys).isZero();
        }

        assertThat(emulator.violations()).as(keys).isEmpty();
    }
}
