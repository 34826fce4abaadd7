package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The board vanishes in the middle of each long operation. {@code -Diopctl.exhaustive=true} tries far more points. */
@Timeout(600)
class RemovalTest {
    private static final boolean EXHAUSTIVE = Boolean.getBoolean("iopctl.exhaustive");
    private static final int SPREAD_POINTS = EXHAUSTIVE ? 100 : 3;
    private static final int LAST_POINTS = EXHAUSTIVE ? 50 : 1;
    private static final String GONE = "does not answer|did not come back";
    private static final String EARLIER = "an earlier file";

    @TempDir
    Path folder;

    private Iopctl iopctl;

    @BeforeEach
    void writeInputs() throws IOException {
        iopctl = new Iopctl(folder);
        byte[] data = new byte[600];
        new Random(1).nextBytes(data);
        Files.write(folder.resolve("data"), data);
        iopctl.write("short", "serial 0123456789");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            layout=bringup; selftest --full --march-size 1K --only pci,atu,mu,irq
            layout=8k;      selftest --full --march-size 1K
            bus=pcix;       selftest
            layout=bringup; run PLANS/incoming.iop
            layout=bringup; info
            layout=bringup; config dump
            layout=bringup; snapshot OUT
            layout=bringup; errors show
            layout=bringup; errors clear
            layout=bringup; atu show
            layout=bringup; atu set in2 --target 0xFF800000
            layout=bringup; msix show
            layout=bringup; mu hello
            layout=bringup; mu queue post 4
            queues=off;     mu queue post 4
            layout=bringup; irq wait -t 5ms
            layout=8k;      dump sram:0x1F80 256
            layout=bringup; dump bar2:0x200000 256
            layout=8k;      dump mu
            layout=8k;      fill sram:0x1F80 256 7
            layout=bringup; wait ODR != 0 --timeout 10ms
            layout=bringup; watch ODR --duration 1s
            layout=bringup; sram read 0 300K OUT
            layout=8k;      sram write 0x1F01 DATA
            timing=real;    sdma read 0 64K OUT
            layout=8k;      sdma write 0 DATA
            layout=8k;      sram init 0x1F00 512
            layout=bringup; sram scrub 0 512
            layout=bringup; firmware load DATA --offset 0x100
            layout=bringup; core hold 0
            flash=amd8;     flash info
            layout=8k;      flash read OUT --length 9K
            layout=bringup; flash verify DATA
            layout=bringup; dump flash:0 256
            layout=bringup; flash read OUT --length 9K --read-only
            layout=bringup; rom OUT
            layout=bringup; vpd show
            timing=real;    vpd write SN=A1
            timing=real;    bist
            layout=bringup; reset
            layout=8k;      reset internal
            layout=bringup; power d3hot
            layout=bringup; i2c scan 1
            layout=bringup; i2c eeprom read 1 0x50 24c02 OUT
            timing=real;    i2c eeprom write 1 0x50 24c02 SHORT
            layout=bringup; i2c recover 1
            timing=real;    uart loopback
            layout=bringup; uart send hello
            layout=bringup; uart receive -t 5ms
            layout=bringup; gpio watch 8 --duration 5ms
            layout=bringup; sgpio blink 3 --duration 10ms
            layout=bringup; pmon count clock --duration 10ms
            """)
    void theCommandSaysSoAndShowsNoInventedData(String keys, String line) throws IOException {
        String device = " -d emu:" + keys;
        Files.writeString(folder.resolve("out"), EARLIER);
        Iopctl.Result healthy = run(line + device + " --trace TRACE");
        String whole = savedFile();
        assertThat(healthy.exit()).as(healthy.err()).isBetween(0, 1);

        SoftAssertions softly = new SoftAssertions();
        for (int point : points()) {
            Files.writeString(folder.resolve("out"), EARLIER);
            Iopctl.Result run = run(line + device + ",fault=remove-after:" + point);

            assertGone(softly, point, run, healthy);
            softly.assertThat(savedFile())
                    .as("the file after %d accesses", point)
                    .isIn(EARLIER, whole);
        }
        softly.assertAll();
    }

    /** The window is narrowed to four small blocks, as a change reads all of the flash. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "flash write SHORT --offset 0x1FF8",
                "flash erase --offset 0x1F00 --length 512",
                "flash restore",
                "firmware update SHORT --offset 0x1FF8 --handshake"
            })
    void aFlashChangeSaysSoAndTheSameCommandFinishesIt(String command) throws IOException {
        String line = command + " --boot-region";
        Path state = folder.resolve("board/board.state");
        iopctl.withBoard("flash=amd16").run("pbi set 0 --size 32K").exits(0);
        byte[] blank = Files.readAllBytes(state);
        prepareFlash(blank);
        Iopctl.Result healthy = run(line + " --trace TRACE").exits(0);
        String wanted = flash();

        SoftAssertions softly = new SoftAssertions();
        for (int point : points()) {
            prepareFlash(blank);
            Iopctl.Result run = run(line + " -d", "emu:dir=" + state.getParent() + ",fault=remove-after:" + point);

            assertGone(softly, point, run, healthy);
            run(line).exits(0);
            softly.assertThat(flash()).as("the flash after %d accesses", point).isEqualTo(wanted);
        }
        softly.assertAll();
    }

    private void prepareFlash(byte[] blankBoard) throws IOException {
        Files.write(folder.resolve("board/board.state"), blankBoard);
        iopctl.with("XDG_STATE_HOME", Files.createTempDirectory(folder, "state").toString());
        run("flash write DATA --offset 0x1F00 --boot-region").exits(0);
    }

    private String flash() throws IOException {
        run("flash read OUT --length 16K").exits(0);
        return savedFile();
    }

    private String savedFile() throws IOException {
        return Files.readString(folder.resolve("out"), StandardCharsets.ISO_8859_1)
                .replaceAll("\"taken\".*", "");
    }

    private static void assertGone(SoftAssertions softly, int point, Iopctl.Result run, Iopctl.Result healthy) {
        String context = "after " + point + " accesses: " + run;
        softly.assertThat(run.exit()).as("%s", context).isEqualTo(3);
        softly.assertThat(run.out() + run.err())
                .as("%s", context)
                .containsPattern(GONE)
                .doesNotContain("internal error");
        softly.assertThat(data(run)).as("%s", context).isSubsetOf(data(healthy));
    }

    private Iopctl.Result run(String line, String... more) {
        Stream<String> words = Stream.of(line.split(" +"))
                .map(word -> word.matches("OUT|DATA|SHORT|TRACE")
                        ? folder.resolve(word.toLowerCase(Locale.ROOT)).toString()
                        : word.replace("PLANS", Scripts.PLANS.toString()));
        return iopctl.run("", Stream.concat(words, Stream.of(more)).toArray());
    }

    /** The last accesses of the traced run, and a seeded spread over the rest. */
    private int[] points() throws IOException {
        int accesses;
        try (Stream<String> lines = Files.lines(folder.resolve("trace"))) {
            accesses = (int) lines.filter(line -> line.contains(" read ") || line.contains(" write "))
                    .count();
        }
        Random random = new Random(accesses);
        return IntStream.concat(
                        IntStream.range(0, SPREAD_POINTS)
                                .map(i -> (int) ((i + random.nextDouble()) * accesses / SPREAD_POINTS)),
                        IntStream.range(Math.max(0, accesses - LAST_POINTS), accesses))
                .distinct()
                .toArray();
    }

    /** The lines that state something about the board, without their times. */
    private static List<String> data(Iopctl.Result run) {
        return run.out()
                .lines()
                .filter(line -> !line.isBlank() && !line.matches("(ERROR|SKIP|backup:).*"))
                .map(line -> line.replaceFirst("^\\d\\d:\\S+", ""))
                .toList();
    }
}
