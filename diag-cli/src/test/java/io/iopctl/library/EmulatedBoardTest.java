package io.iopctl.library;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.driver.Board;
import io.iopctl.driver.BoardOptions;
import io.iopctl.emulator.Emulator;
import io.iopctl.emulator.EmulatorOptions;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.time.Clock;
import io.iopctl.time.ManualClock;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;

/** A board on the strict emulator. Any mistake that it records fails the test. */
abstract class EmulatedBoardTest {
    static final RegisterMap STAND_IN = RegisterMap.chip().with(Emulator.standIn());

    final Clock clock = new ManualClock();
    Emulator emulator;
    Board board;

    Board open(String keys) {
        emulator = Emulator.open(EmulatorOptions.parse(keys), STAND_IN, clock);
        board = Board.open(emulator, BoardOptions.defaults().map(STAND_IN).clock(clock));
        return board;
    }

    @AfterEach
    void noMistakeWasMade() {
        board.close();
        assertThat(emulator.violations()).isEmpty();
    }

    static byte[] noise(int length) {
        byte[] bytes = new byte[length];
        new Random(length).nextBytes(bytes);
        return bytes;
    }
}
