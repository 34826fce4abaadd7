package io.iopctl.driver.i2c;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.driver.pmmr.Bench;
import io.iopctl.error.RefusedException;
import io.iopctl.time.ManualClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class I2cTest {
    private static final long ICR = 0x2520;
    private static final long ISR = 0x2524;
    private static final long IBMR = 0x2534;
    private static final long IMBCR = 0x2538;

    private final Bench bench = new Bench().preset(IBMR, 0x3);
    private final I2c bus = new I2c(bench.pmmr(), 1);

    /** The status after each byte in turn; the last one repeats. */
    private void answer(long... events) {
        bench.script(ISR, () -> {
            long bytes = bench.writes.stream()
                    .filter(write -> write.matches("2520=.*[89A-F]"))
                    .count();
            return (bench.stored(ICR) & 0x8) == 0 ? 0 : events[(int) Math.min(bytes, events.length) - 1];
        });
    }

    @Test
    void aRegisterIsReadWithARepeatedStartAndTheUnitIsLeftAsFound() {
        bench.preset(ICR, 0x3F60);
        answer(0x40, 0x40, 0x40, 0x80);

        bus.read(0x50, new byte[] {0x10}, 1);

        assertThat(bench.writes)
                .filteredOn(write -> !write.startsWith("2524"))
                .containsExactly(
                        "2520=E0",
                        "252C=A0",
                        "2520=E9",
                        "252C=10",
                        "2520=E8",
                        "252C=A1",
                        "2520=E9",
                        "2520=EE",
                        "2520=E0",
                        "2520=3F60");
    }

    @ParameterizedTest
    @CsvSource({
        "0x400,0x400,NO_DEVICE,nothing answers at 0x50 on I2C1",
        "0x40,0x440,DATA_REFUSED,refused byte 1 of 2",
        "0x20,0x20,ARBITRATION_LOST,lost arbitration",
        "0x40,0x20,ARBITRATION_LOST,lost arbitration",
        "0x40,0,STUCK,i2c recover 1"
    })
    void aFailureIsNamedAndLeavesNoStartPending(long first, long second, I2cException.Reason reason, String message) {
        answer(first, second);

        assertThatThrownBy(() -> bus.write(0x50, new byte[2]))
                .hasMessageContaining(message)
                .isInstanceOfSatisfying(
                        I2cException.class, e -> assertThat(e.reason()).isEqualTo(reason));
        assertThat(bench.stored(ICR)).isZero();
    }

    @Test
    void aScanCallsNeitherTheGeneralCallNorTheUnitItself() {
        bench.preset(0x2528, 0x02);
        answer(0x400);

        assertThat(bus.scan(0, 3)).isEmpty();
        assertThat(bench.writes).filteredOn(write -> write.startsWith("252C")).containsExactly("252C=3", "252C=7");
        assertThatThrownBy(() -> bus.read(0x02, 1)).isInstanceOf(RefusedException.class);
    }

    @ParameterizedTest
    @CsvSource({"2,4,true", "2,4,false", "4,2,true", "4,2,false"})
    void recoveryLearnsWhichBitIsTheClockAndWhatReleasesIt(int sclBit, int sdaBit, boolean oneReleases) {
        int[] clocksLeft = {7};
        boolean[] sclWasHigh = {true};
        bench.script(IBMR, () -> {
            long manual = bench.stored(IMBCR);
            boolean scl = (manual & 1) == 0 || ((manual & sclBit) != 0) == oneReleases;
            boolean sda = (manual & 1) == 0 || ((manual & sdaBit) != 0) == oneReleases;
            clocksLeft[0] -= sclWasHigh[0] && !scl ? 1 : 0;
            sclWasHigh[0] = scl;
            return (scl ? 2 : 0) | (sda && clocksLeft[0] <= 0 ? 1 : 0);
        });

        assertThat(bus.recover()).isBetween(1, 7);
        assertThat(bus.settledLines().isIdle()).isTrue();
        assertThat(bench.writes).endsWith("2538=0", "2520=4000", "2524=7F0", "2520=0");
    }

    @ParameterizedTest
    @CsvSource({"1,SCL stays low", "2,SDA stays low"})
    void aShortIsBeyondRecoveryAndTheLinesAreHandedBack(long lines, String message) {
        bench.preset(IBMR, lines);

        assertThatThrownBy(bus::recover).hasMessageContaining(message);
        assertThat(bench.stored(IMBCR)).isZero();
    }

    @Test
    void aSmallEepromTakesItsHighOffsetBitsInTheAddress() {
        answer(0x40, 0x40, 0x40, 0x80);

        new Eeprom(bus, 0x50, EepromType.named("AT24C16B"), new ManualClock()).read(0x3A5, 1);

        assertThat(bench.writes)
                .filteredOn(write -> write.startsWith("252C"))
                .containsExactly("252C=A6", "252C=A5", "252C=A7");
    }
}
