package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class I2cTest extends BoardTest {
    private static final int ICR = 0x00;
    private static final int ISR = 0x04;
    private static final int ISAR = 0x08;
    private static final int IDBR = 0x0C;
    private static final int IBMR = 0x14;
    private static final int IMBCR = 0x18;

    private int base = 0x2520;

    /** Returns the status after one byte's time, and clears it. */
    private int step(int control) {
        pmmr(base + ICR, control);
        clock.pause(90_000);
        int status = pmmr(base + ISR);
        pmmr(base + ISR, 0x7F0);
        return status;
    }

    private int send(int value, int control) {
        pmmr(base + IDBR, value);
        return step(control);
    }

    private void write(int address, int... bytes) {
        assertThat(send(2 * address, 0xE9)).isEqualTo(0x44);
        for (int i = 0; i < bytes.length; i++) {
            send(bytes[i], i == bytes.length - 1 ? 0xEA : 0xE8);
        }
    }

    private List<Integer> read(int address, int count, int... offset) {
        send(2 * address, 0xE9);
        for (int value : offset) {
            send(value, 0xE8);
        }
        assertThat(send(2 * address + 1, 0xE9)).isEqualTo(0x45);
        List<Integer> bytes = new ArrayList<>();
        while (bytes.size() < count) {
            assertThat(step(bytes.size() == count - 1 ? 0xEE : 0xE8) & 0x480).isEqualTo(0x80);
            bytes.add(pmmr(base + IDBR));
        }
        return bytes;
    }

    @Test
    void aWriteWrapsInItsPageAndAReadDoesNot() {
        open("");
        write(0x50, 0x16, 1, 2, 3);
        assertThat(read(0x50, 3, 0x16)).containsExactly(1, 2, 0xFF);
        assertThat(read(0x50, 2, 0x10)).containsExactly(3, 0xFF);
    }

    @Test
    void theLargeEepromTakesTwoOffsetBytesAndOutlivesARun(@TempDir Path folder) {
        base = 0x2540;
        open("dir=" + folder);
        write(0x50, 0x0F, 0xFF, 1, 2);
        open("dir=" + folder);
        board.reset();
        assertThat(read(0x50, 2, 0x0F, 0xFF)).containsExactly(1, 0xFF);
        assertThat(read(0x50, 1, 0x0F, 0xE0)).containsExactly(2);
    }

    @Test
    void anEepromIsDeafDuringItsWriteCycle() {
        open("timing=real");
        write(0x50, 0x10, 7);
        assertThat(send(0xA0, 0xE9)).isEqualTo(0x442);
        clock.pause(5_000_000);
        assertThat(read(0x50, 1, 0x10)).containsExactly(7);
    }

    @Test
    void aWriteWithoutAStopIsNotStored() {
        open("");
        read(0x50, 1, 0x10, 7);
        assertThat(read(0x50, 1, 0x10)).containsExactly(0xFF);
    }

    @Test
    void theThermometerHasATemperatureAndLimits() {
        open("");
        write(0x48, 3, 0x55, 0xFF);
        assertThat(read(0x48, 2, 0)).containsExactly(0x19, 0x80);
        assertThat(read(0x48, 2, 3)).containsExactly(0x55, 0x80);
        assertThat(send(2 * 0x49, 0xE9)).as("nobody is there").isEqualTo(0x442);
    }

    @Test
    void sequencesThatTheManualForbidsMoveNothing() {
        open("");
        pmmr(base + ISAR, 0x50);
        assertThat(List.of(send(0xA0, 0xE9), send(0, 0x69), send(0x90, 0x09), send(1, 0xE8)))
                .containsOnly(0);
        Violation.Kind bad = Violation.Kind.BAD_SETUP;
        assertViolations(bad, bad, bad, bad);
    }

    @Test
    void aStuckBusStaysStuck() {
        open("fault=i2c-stuck:1");
        assertThat(List.of(pmmr(0x2500 + IBMR), pmmr(base + IBMR))).containsExactly(3, 2);
        pmmr(base + IMBCR, 1);
        assertThat(pmmr(base + IBMR)).isZero();
        pmmr(base + IMBCR, 0);
        pmmr(base + ICR, 0x4000);
        assertThat(send(0xA0, 0xE9)).isEqualTo(0x08);
    }
}
