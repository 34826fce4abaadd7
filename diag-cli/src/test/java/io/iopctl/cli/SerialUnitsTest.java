package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The I2C and UART commands, on the emulator. */
class SerialUnitsTest {
    private Iopctl iopctl;
    private Path folder;

    @BeforeEach
    void setUp(@TempDir Path temporary) {
        folder = temporary;
        iopctl = new Iopctl(folder).withBoard("timing=real");
    }

    @Test
    void aScanPrintsTheGridOfI2cTools() {
        assertThat(iopctl.run("i2c scan 1").exits(0).out().lines())
                .hasSize(9)
                .contains(
                        "     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f",
                        "00:                         -- -- -- -- -- -- -- --",
                        "40: -- -- -- -- -- -- -- -- 48 -- -- -- -- -- -- --",
                        "70: -- -- -- -- -- -- -- --");
        assertThat(iopctl.run("i2c scan 2 --json").json().get("devices")).hasToString("[\"0x50\"]");
    }

    @Test
    void messagesAndWordsAreWrittenAsI2cToolsWriteThem() {
        iopctl.withBoard("");
        iopctl.run("i2c transfer 1 w5@0x50 0x10 0xFE+").exits(0);
        iopctl.run("i2c write 1 0x50 0x14 0x1234 w").exits(0);

        assertThat(iopctl.run("i2c transfer 1 w1@0x50 0x10 r4 r2").text()).isEqualTo("0xfe 0xff 0x00 0x01\n0x34 0x12");
        assertThat(iopctl.run("i2c read 1 0x50 0x14 w").text()).isEqualTo("0x1234");
        assertThat(iopctl.run("i2c dump 1 0x50").text()).contains("0010: FE FF 00 01 34 12");
    }

    @ParameterizedTest
    @CsvSource({"1 0x50 24c02,5", "2 0x50 24C32,2"})
    void anEepromIsWrittenAcrossPagesAndVerified(String part, int pages) throws IOException {
        Path identity = iopctl.write("id.txt", "board 4138, serial 0000000000012345");
        Path copy = folder.resolve("copy");

        Iopctl.Result write = iopctl.run("i2c eeprom write " + part + " --offset 3 --json", identity)
                .exits(0);

        assertThat(write.json().get("pagesWritten").asInt()).isEqualTo(pages);
        assertThat(write.err()).isEmpty();
        iopctl.run("i2c eeprom read " + part + " --offset 3 --length 35", copy).exits(0);
        assertThat(copy).hasSameBinaryContentAs(identity);
        assertThat(iopctl.run("i2c eeprom verify " + part + " --offset 4", identity)
                        .exits(1)
                        .out())
                .contains("offset 0x4");
    }

    @Test
    void aStuckBusIsReportedAndRecoverySaysWhatItAchieved() {
        iopctl.run("i2c read 1 0x50 -d emu:fault=i2c-stuck:1").fails(3, "SDA low", "i2c recover 1");
        iopctl.run("i2c recover 1 -d emu:fault=i2c-stuck:1").fails(3, "SDA stays low after 32 clock pulses");

        assertThat(iopctl.run("i2c recover 2 -d emu:fault=i2c-stuck:1").text()).contains("I2C2 is free");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "i2c read 1 0x51                  | 3 | nothing answers at 0x51 on I2C1 (NACK)",
                "i2c scan 0                       | 3 | transport core",
                "i2c scan 3                       | 2 | no I2C bus 3",
                "i2c read 1 0xA0                  | 2 | halve it: 0x50",
                "i2c read 1 0x03                  | 2 | reserved",
                "i2c transfer 1 w2@0x50 1 r1      | 2 | needs 2 bytes",
                "i2c transfer 1 r1                | 2 | needs an address",
                "i2c eeprom read 1 0x50 24c03     | 2 | the types are",
                "i2c eeprom read 1 0x51 24c04     | 2 | name the first",
                "i2c scan 1 --read-only           | 3 | read-only",
                "i2c write 1 0x50 0 1 --dry-run   | 3 | Nothing was written",
                "uart send x -u 0                 | 3 | transport core",
                "uart set -b 921600               | 2 | +13.0% off",
                "uart set --frame 9N1             | 2 | 5 to 8 data bits",
                "uart send \\q                    | 2 | no escape",
                "uart receive --read-only         | 3 | read-only",
                "uart console                     | 2 | needs a terminal"
            })
    void aRefusalNamesItsCause(String command, int exit, String cause) {
        iopctl.run(command).fails(exit, cause);
    }

    @Test
    void theTransportCoresUnitsWorkWithForce() {
        assertThat(iopctl.run("i2c scan 0 --force --json").exits(0).json().get("devices"))
                .isEmpty();
        assertThat(iopctl.run("uart loopback -u 0 --force").text()).contains("UART0 returned all 256");
    }

    @Test
    void settingALineShowsTheDivisorsError() {
        assertThat(iopctl.run("uart set -b 19200 --frame 7e1").text())
                .isEqualTo("UART1: 19200 7E1 is 19113.5 baud (divisor 109), -0.45% off");
        iopctl.run("uart loopback").exits(0);
        assertThat(iopctl.run("uart").text()).containsPattern("UART1 +on +7E1 +19113.5");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "timing=real"})
    void aReplyLongerThanTheFifoArrivesWhole(String keys) {
        String text = "0123456789".repeat(50) + "é";

        Iopctl.Result run = iopctl.withBoard(keys)
                .run("uart send --until \\r", text + "\\r")
                .exits(0);

        assertThat(run.out()).isEqualTo(text + "\r");
        assertThat(run.err()).doesNotContain("emulator:");
    }

    @Test
    void silenceIsAFailedCheck() {
        iopctl.run("uart receive -t 10ms").fails(1, "got 0 bytes");
    }
}
