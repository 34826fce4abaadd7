package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.iopctl.cli.selftest.Outcome;
import io.iopctl.cli.selftest.SelfTest;
import io.iopctl.cli.selftest.SelfTestOptions;
import io.iopctl.cli.selftest.Tally;
import io.iopctl.driver.Board;
import io.iopctl.emulator.Emulator;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** GPIO, SGPIO, PMON, ECC, the system controller and the units' self-tests, on the emulator. */
class PeripheralsTest {
    private static final String AREAS = "--only sc,smcu,gpio,i2c,uart,sgpio,pmon";

    private Iopctl iopctl;

    @BeforeEach
    void setUp(@TempDir Path folder) {
        iopctl = new Iopctl(folder).withBoard("");
    }

    @ParameterizedTest
    @CsvSource({
        "gpio-stuck:3:0,gpio-stuck,pin,3",
        "gpio-stuck:11:1,gpio-stuck,pin,11",
        "i2c-stuck:0,i2c-stuck,channel,0",
        "i2c-stuck:2,i2c-stuck,channel,2",
        "uart-dead:0,uart-dead,channel,0",
        "uart-dead:1,uart-dead,channel,1"
    })
    void aFaultGetsOneDiagnosis(String fault, String kind, String key, int place) {
        JsonNode report = iopctl.run("selftest --full --march-size 4K --json -d emu:fault=" + fault)
                .exits(1)
                .json();

        assertThat(Iopctl.elements(report.get("tests")))
                .filteredOn(test -> test.get("outcome").asText().equals("fail"))
                .singleElement()
                .extracting(test -> test.get("diagnosis"))
                .hasToString("{\"kind\":\"%s\",\"%s\":%d}".formatted(kind, key, place));
    }

    @Test
    void everyUnitWorksThroughABorrowedWindowThatIsPutBack() {
        iopctl.withBoard("layout=8k");
        String windows = iopctl.run("atu show").text();
        for (String command : List.of(
                "gpio set 3 0",
                "i2c eeprom read 1 0x50 24c02",
                "uart send hello -n 5",
                "sgpio blink 3",
                "pmon count clock --duration 1ms",
                "sram init 0x8000 4K",
                "sram ecc on",
                "sram inject 0x8000",
                "sram scrub 0x8000 4K",
                "sc")) {
            assertThat(iopctl.run(command).exits(0).err()).as(command).doesNotContain("emulator:");
            assertThat(iopctl.run("atu show").text()).as(command).isEqualTo(windows);
        }

        JsonNode report = iopctl.run("selftest --full --json " + AREAS).exits(0).json();

        assertThat(report.findValuesAsText("outcome")).hasSize(12).containsOnly("pass");
        assertThat(iopctl.run("atu show").text()).isEqualTo(windows);
    }

    @Test
    void theSelfTestLeavesTheUnitsAsItFoundThem() {
        List.of("gpio set 2 0", "uart set -b 9600", "sgpio blink 1", "sgpio order 7,6,5,4,3,2,1,0", "sram ecc off")
                .forEach(command -> iopctl.run(command).exits(0));
        Supplier<List<String>> state = () -> Stream.of("gpio", "uart", "sgpio", "pmon", "sram ecc", "sc")
                .map(command -> iopctl.run(command).text())
                .toList();
        List<String> before = state.get();

        iopctl.run("selftest --full " + AREAS).exits(0);

        assertThat(state.get()).isEqualTo(before);
    }

    @Test
    void aDrivenPinShowsOnThePinThatItIsWiredTo() {
        iopctl.run("gpio set 0-1,3 0").exits(0);
        assertThat(iopctl.run("gpio get 11").text()).isEqualTo("0");
        assertThat(iopctl.run("peek GPOE --json").json().get("value").asText()).isEqualTo("0x0000FFF4");

        iopctl.run("gpio direction 3 in").exits(0);
        assertThat(iopctl.run("gpio set 3 0 --dry-run").text()).startsWith("would write");
        assertThat(iopctl.run("gpio watch 8,11 --duration 5ms --json").json().findValuesAsText("value"))
                .containsExactly("0", "1");
    }

    @Test
    void onlyTheNamedPinsAreTested() {
        String run = "selftest --full --only gpio -d emu:fault=gpio-stuck:5:0 --gpio-pins 0-3 --gpio-loop ";

        assertThat(iopctl.run(run + "0:8").text()).contains("each of 4 pins");
        assertThat(iopctl.run(run + "0:9").exits(1).out()).contains("pin 9 reads 1 while pin 0 drives 0");
    }

    @Test
    void onHardwareOnlyWhatIsKnownAndUnclaimedIsTested() {
        SelfTestOptions options = CommandLine.populateCommand(new SelfTestOptions(), ("--full " + AREAS).split(" "));
        try (Board board = Board.open(withoutSubsystemIds(Emulator.open("")))) {
            Tally tally = new Tally(new Tally.Rules(false, result -> false), board.clock(), (result, news) -> {});
            new SelfTest(options).run(board, tally);

            assertThat(board.isEmulated()).isFalse();
            assertThat(tally.results())
                    .filteredOn(test -> test.outcome() != Outcome.SKIP)
                    .extracting(test -> test.name() + " " + test.outcome())
                    .containsExactly("sc.bridge PASS", "i2c.lines PASS", "uart.loopback1 PASS", "pmon.counters PASS");
        }
    }

    @Test
    void blinkingADriveIsOneCommandAndSaysThatItRestsOnStandIns() {
        String before = iopctl.run("sgpio -u 1").text();
        iopctl.run("sgpio blink 3 --duration 2s -u 1").exits(0);
        assertThat(iopctl.run("sgpio -u 1").text()).isEqualTo(before);

        assertThat(iopctl.run("sgpio blink 3").exits(0).err()).contains("stand-in");

        JsonNode status = iopctl.run("sgpio --json").json();
        assertThat(status.at("/drives/3/locate/source").asText()).isEqualTo("blink-a");
        assertThat(status.at("/patterns/a/highMs").asInt()).isEqualTo(250);
        assertThat(status.get("standIn").asBoolean()).isTrue();
        assertThat(iopctl.run("sgpio -u 1").text()).isEqualTo(before);
    }

    @Test
    void aLockedCounterIsLeftToItsOwner() {
        iopctl.run("peek PMON_STS0").exits(0);

        assertThat(iopctl.run("pmon --json").json().findValuesAsText("locked")).startsWith("true", "false");
        iopctl.run("pmon count clock --counter 0").fails(3, "in use");
        JsonNode count = iopctl.run("pmon count clock --duration 60s --json")
                .exits(0)
                .json()
                .at("/counts/0");
        assertThat(count.get("counter").asInt()).isEqualTo(1);
        assertThat(count.get("count").asLong()).isGreaterThan(1L << 32);
        iopctl.run("pmon count clock --counter 0 --force").exits(0);
        assertThat(iopctl.run("pmon --json").json().findValuesAsText("locked")).containsOnly("false");
    }

    @Test
    void plantedErrorsAreLoggedAndScrubbedAndInjectionIsLeftOff() {
        List.of(
                        "sram ecc on",
                        "poke sram:0x8000 0x12345678",
                        "sram inject 0x8000 --bit 31",
                        "sram inject 0x8004 --mask 0x03",
                        "sram inject 0x8008 --mask 0x03",
                        "sram inject 0x800C --mask 0x04")
                .forEach(command -> iopctl.run(command).exits(0));

        assertThat(iopctl.run("peek sram:0x8000").text()).contains("0x12345678");
        JsonNode status = iopctl.run("sram ecc --json").json();
        assertThat(status.at("/error/dataBit").asInt()).isEqualTo(31);
        assertThat(status.at("/error/offset").asText()).isEqualTo("0x8000");
        assertThat(status.get("injectionMask").asText()).isEqualTo("0x00");
        assertThat(iopctl.run("sram scrub 0x8000 8K").exits(1).out())
                .contains("check bit 2", "2 repaired, 2 beyond repair");
        iopctl.run("sram init 0x8004 8").exits(0);
        assertThat(iopctl.run("sram scrub 0x8000 8K").text()).contains("0 repaired, 0 beyond repair");
        assertThat(iopctl.run("peek sram:0x8000").text()).contains("0x12345678");
    }

    @ParameterizedTest
    @ValueSource(strings = {"layout=bringup", "layout=8k"})
    void theSramIsNotTouchedWhileTheBridgeLeadsElsewhere(String keys) {
        iopctl.withBoard(keys).run("poke BWBAR 0xFFC00000").exits(0);

        for (String command : List.of("peek sram:0", "poke sram:0 1", "sram read 0 4", "sram init", "dump sram:0 16")) {
            assertThat(iopctl.run(command)
                            .fails(3, "1 MiB at 0xFFC00000", "sc cover-sram")
                            .err())
                    .doesNotContain("emulator:");
        }
        iopctl.run("selftest --full --only sc").exits(1);
        iopctl.run("sc cover-sram").exits(0);
        iopctl.run("poke sram:0 1").exits(0);
    }

    @ParameterizedTest
    @CsvSource({"bus=pcie,atue,atux", "'bus=pcix,layout=8k',atux,atue"})
    void theHostsOwnAtuIsNeverSwitchedOff(String keys, String own, String other) {
        iopctl.withBoard(keys);

        iopctl.run("sc arbiter " + own + " off --force").fails(3, "host's own");
        for (String poke :
                List.of("IBACR." + own + "_DISABLE 1", "bus:0xFFD81642 0x6 -w 8", "bus:0xFFD81640 0x60000 -w 64")) {
            iopctl.run("poke --force " + poke).fails(3, "cut the host off");
        }
        iopctl.run("sc arbiter " + other + " off").exits(0);
        JsonNode arbiter = iopctl.run("sc --json").json().get("arbiter");
        assertThat(List.of(arbiter.get(own).asBoolean(), arbiter.get(other).asBoolean()))
                .containsExactly(true, false);
    }

    @Test
    void aControllerBehindTheBridgeIsReachedAndTheWindowPutBack() {
        Path overlay = iopctl.write("north.regs", "format 1\nunit smcu\nconstant BEHIND_BRIDGE value=1\n");
        iopctl.withBoard("layout=8k");

        assertThat(iopctl.run("selftest --full --only smcu --regs", overlay)
                        .exits(0)
                        .err())
                .isEmpty();
        assertThat(iopctl.run("sc --regs", overlay).text()).contains("1 MiB at 0xFFE00000");
    }

    @Test
    void infoShowsTheStrapsOnlyWhereAWindowReachesThem() {
        assertThat(iopctl.run("info -d emu:bus=pcix").text())
                .contains("TPER mode, PCI-X")
                .containsPattern("cores \\d+ MHz");

        Iopctl.Result narrow =
                iopctl.run("info --json --dry-run -d emu:layout=8k").exits(0);

        assertThat(narrow.json().at("/0/straps").isNull()).isTrue();
        assertThat(narrow.err()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "gpio set 16 1                    | 2 | from 0 to 15",
                "gpio set 1 1 --read-only         | 3 | read-only",
                "selftest --full --gpio-loop 3:3  | 2 | two different pins",
                "sgpio order 0,1,2                | 2 | each of the drives",
                "sgpio pattern a 100ms 1s         | 2 | steps of 125ms",
                "sgpio blink 8                    | 2 | no drive 8",
                "pmon count clocks                | 2 | atux-inbound-data",
                "pmon count 0x1000                | 2 | does not fit",
                "pmon --read-only                 | 3 | read-only",
                "sram init 2 4                    | 2 | multiples of 4",
                "sram inject 0 --mask 0x80        | 2 | 7 check bits",
                "sc arbiter dma off               | 2 | no initiator"
            })
    void aRefusalNamesItsCause(String command, int exit, String cause) {
        iopctl.run(command).fails(exit, cause);
    }

    /** Nothing then tells the driver that this is no real board. */
    private static PciFunction withoutSubsystemIds(PciFunction board) {
        ClassLoader loader = Region.class.getClassLoader();
        Object config = Proxy.newProxyInstance(
                loader,
                new Class<?>[] {Region.class},
                (proxy, method, arguments) -> method.getName().equals("read") && (long) arguments[0] / 4 == 0x2C / 4
                        ? (Object) 0L
                        : method.invoke(board.config(), arguments));
        return (PciFunction) Proxy.newProxyInstance(
                loader,
                new Class<?>[] {PciFunction.class},
                (proxy, method, arguments) ->
                        method.getName().equals("config") ? config : method.invoke(board, arguments));
    }
}
