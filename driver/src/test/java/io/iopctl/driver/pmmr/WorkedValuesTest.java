package io.iopctl.driver.pmmr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.iopctl.driver.gpio.Gpio;
import io.iopctl.driver.pmon.Event;
import io.iopctl.driver.pmon.Pmon;
import io.iopctl.driver.sgpio.Sgpio;
import io.iopctl.driver.smcu.Syndromes;
import io.iopctl.driver.straps.Straps;
import io.iopctl.driver.uart.BaudRate;
import io.iopctl.driver.uart.Frame;
import io.iopctl.driver.uart.LineError;
import io.iopctl.driver.uart.Uart;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.UnknownFactsException;
import io.iopctl.time.ManualClock;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The units' register writes and decoding, against values worked out from the manual. */
class WorkedValuesTest {
    private final Bench bench = new Bench();

    @Test
    void aPinGetsItsLevelBeforeItsActiveLowEnable() {
        new Gpio(bench.preset(0x2480, 0xFFFF).pmmr()).drive(Gpio.pin(3), Gpio.pin(3));

        assertThat(bench.writes).containsExactly("2488=8", "2480=FFF7");
    }

    @ParameterizedTest
    @CsvSource({
        "300,6945,-0.01",
        "1200,1736,0.01",
        "4800,434,0.01",
        "9600,217,0.01",
        "19200,109,-0.45",
        "38400,54,0.47",
        "57600,36,0.47",
        "115200,18,0.47"
    })
    void baudRatesHaveTheirDivisorAndError(int baud, int divisor, double error) {
        BaudRate rate = BaudRate.nearest(baud, RegisterMap.chip());

        assertThat(rate.divisor()).isEqualTo(divisor);
        assertThat(rate.errorPercent(baud)).isCloseTo(error, within(0.006));
    }

    @Test
    void aPortIsSetUpForPollingWithItsUnitEnable() {
        new Uart(bench.pmmr(), 1)
                .configure(new Uart.Settings(BaudRate.nearest(115_200, RegisterMap.chip()), Frame.USUAL));

        assertThat(bench.writes).endsWith("234C=83", "2340=12", "2344=0", "234C=3", "2348=7", "2344=40");
    }

    @Test
    void lineErrorsOutliveTheReadThatClearsThem() {
        Iterator<Long> status = List.of(0x6BL, 0x60L).iterator();
        Uart uart =
                new Uart(bench.script(0x2354, status::next).preset(0x2340, 0x41).pmmr(), 1);

        assertThat(uart.receive(10)).containsExactly(0x41);
        assertThat(uart.takeErrors()).containsExactly(LineError.OVERRUN, LineError.FRAMING);
        assertThat(uart.takeErrors()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0x00020000,800,400", "0x000D0000,1200,400", "0x00030000,933,466", "0x001A0000,800,0", "0x00070000,0,0"
    })
    void clockSpeedsAreDecodedOrLeftUnknown(long frequencies, int core, int bus) {
        Straps straps = Straps.read(
                bench.preset(0x2180, frequencies).preset(0x2188, 0xC000).pmmr());

        assertThat(straps.coreMegahertz().orElse(0)).isEqualTo(core);
        assertThat(straps.busMegahertz().orElse(0)).isEqualTo(bus);
        assertThat(List.of(straps.mode(), straps.hostInterface())).containsExactly("TPER", "PCI Express");
    }

    @Test
    void aCountSumsItsSamplesAndFreesTheLock() {
        Iterator<Long> status = List.of(0L, 0x3000_0000L).iterator();
        Pmon pmon = new Pmon(bench.script(0x1A038, status::next)
                .preset(0x1A03C, 0xF000_0000L)
                .pmmr());

        List<Pmon.Count> counts = pmon.count(List.of(new Event(0x681, 0, false)), List.of(3), Duration.ofSeconds(1));

        assertThat(counts).containsExactly(new Pmon.Count(3, 0x1_E000_0000L, Duration.ofSeconds(1)));
        assertThat(bench.writes)
                .containsExactly(
                        "1A030=40000",
                        "1A034=681",
                        "1A030=10000",
                        "1A030=60000",
                        "1A030=60000",
                        "1A030=40000",
                        "1A038=10000000");
    }

    @Test
    void syndromesNameTheBitsThatTheManualGives() {
        Syndromes syndromes = new Syndromes(RegisterMap.chip().unit("smcu"));
        int checkBits = IntStream.of(31, 28, 27, 25, 15, 14, 12, 11, 10, 9)
                .map(syndromes::ofDataBit)
                .reduce(0, (a, b) -> a ^ b);

        assertThat(checkBits).as("of 0x9A00DE00").isEqualTo(0x03);
        assertThat(syndromes.dataBit(0x49)).hasValue(0);
        assertThat(syndromes.dataBit(0x5B)).hasValue(8);
        assertThat(syndromes.checkBit(0x40)).hasValue(6);
        assertThat(syndromes.dataBit(0x07)).isEmpty();
        assertThatThrownBy(() -> syndromes.ofDataBit(5)).isInstanceOf(UnknownFactsException.class);
    }

    @Test
    void sgpioWithoutAnOverlayNamesItsGapsAndWritesNothing() {
        Sgpio.Blink blink = new Sgpio.Blink(Duration.ofMillis(250), Duration.ofMillis(250));

        assertThatThrownBy(() -> new Sgpio(bench.pmmr(), 0).locate(3, blink))
                .hasMessageContainingAll("SGODSR3_0 offset (p484)", "SELECT_BLINK_A value", "regs gaps sgpio");
        assertThat(bench.writes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0,100=321,104=7654", "1,100=2103,104=7654"})
    void aDriveOrderIsStoredEitherWayRound(int holdsPlace, String lower, String upper) {
        String overlay = "unit sgpio\nconstant ORDER_HOLDS_PLACE value=" + holdsPlace + "\n"
                + IntStream.range(0, 8)
                        .mapToObj(n -> "register SGSD%sR0 offset=%d\nfield ORDER%d bits=%d:%d\n"
                                .formatted(n < 4 ? "L" : "U", 0x100 + n / 4 * 4, n, n % 4 * 4 + 2, n % 4 * 4))
                        .collect(Collectors.joining());
        Sgpio unit = new Sgpio(Bench.over(bench, overlay, new ManualClock()), 0);

        unit.setOrder(List.of(1, 2, 3, 0, 4, 5, 6, 7));

        assertThat(bench.writes).containsExactly(lower, upper);
        assertThat(unit.order()).containsExactly(1, 2, 3, 0, 4, 5, 6, 7);
    }
}
