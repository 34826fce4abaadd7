package io.iopctl.regmap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.error.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class OverlayTest {
    private static final String CLEAN = """
            format 1
            unit sdma
            register L2H_BCR offset=0x18230  # café
              field COUNT bits=12:0
            unit board space=bus "our card"
            register LEDS offset=0xF2000000 width=8 "front panel"
              field STATE bits=1:0 "the é lamp"
                value 2 "blinking"
            """;

    private static RegisterMap apply(String text) {
        return RegisterMap.chip().with(Overlay.parse("my.regs", text));
    }

    @Test
    void fillsGapsAndAddsRegisters() {
        RegisterMap map = apply(CLEAN);

        Register count = map.unit("sdma").register("L2H_BCR");
        assertThat(count.offset()).isEqualTo(0x18230);
        assertThat(count.provenance()).isEqualTo(new Provenance(Grade.USER, "p449+my.regs:3"));
        assertThat(count.field("COUNT").mask()).isEqualTo(0x1FFF);
        assertThat(count.field("COUNT_COPY").grade()).isEqualTo(Grade.UNKNOWN);
        assertThat(map.unit("board").field("LEDS", "STATE").valueName(2)).contains("blinking");
        assertThat(RegisterMap.chip().unit("sdma").register("L2H_BCR").isKnown())
                .isFalse();
    }

    @Test
    void mayCorrectFactsEvenBySwappingTwo() {
        Unit mu = apply("unit mu\nregister IMR0 offset=0x4014\nregister IMR1 offset=0x4010")
                .unit("mu");

        assertThat(mu.register("IMR0").offset()).isEqualTo(0x4014);
        assertThat(mu.register("IMR0").fields()).hasSize(1);
    }

    @Test
    void theGapsTemplateChangesNothingUntilItIsFilledIn() {
        RegisterMap map = apply(GapTemplate.of(RegisterMap.chip().units()));

        for (Unit unit : map.units()) {
            assertThat(unit.facts())
                    .isEqualTo(RegisterMap.chip().unit(unit.name()).facts());
        }
    }

    @Test
    void aUsersFactReplacesAStandInAndTheRestStayLabelled() {
        RegisterMap map = apply("stand-in\nunit sdma\nregister L2H_BCR offset=0x18F00\nregister H2L_BCR offset=0x18F04")
                .with(Overlay.parse(
                        "real.regs", "unit sdma\nregister L2H_BCR offset=0x18230\nregister H2L_BCR reset=0"));

        assertThat(map.unit("sdma").register("L2H_BCR").grade()).isEqualTo(Grade.USER);
        assertThat(map.unit("sdma").register("H2L_BCR").grade()).isEqualTo(Grade.STAND_IN);
    }

    static Stream<byte[]> asPeopleSaveIt() {
        return Stream.of(
                ("\uFEFF" + CLEAN.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_8),
                CLEAN.getBytes(StandardCharsets.UTF_16),
                CLEAN.getBytes(StandardCharsets.UTF_16LE),
                CLEAN.replaceAll("\"(.*)\"", "“$1”").getBytes(Charset.forName("windows-1252")),
                CLEAN.replace("=", " = ")
                        .replace("  ", "\t")
                        .replace("\n", " \r")
                        .getBytes(StandardCharsets.UTF_8),
                CLEAN.replace("register L2H_BCR offset=0x18230", "REGISTER l2h_bcr\u00A0Offset=18230H")
                        .strip()
                        .getBytes(StandardCharsets.UTF_8));
    }

    @ParameterizedTest
    @MethodSource("asPeopleSaveIt")
    void readsTheSameHoweverItWasSaved(byte[] bytes, @TempDir Path folder) throws IOException {
        RegisterMap map = RegisterMap.chip().with(Overlay.read(Files.write(folder.resolve("my.regs"), bytes)));

        assertThat(map.unit("sdma").register("L2H_BCR").offset()).isEqualTo(0x18230);
        assertThat(map.unit("board").field("LEDS", "STATE").meaning()).isEqualTo("the é lamp");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "format 2                                              | 1 | use a newer iopctl",
                "register A offset=0                                   | 1 | name the unit first",
                "unit smda                                             | 1 | did you mean sdma?",
                "unit sdma;regster L2H_BCR                             | 2 | not 'regster'",
                "unit sdma;register L2H_BRC offset=0x18230             | 2 | did you mean L2H_BCR",
                "unit sdma;register L2H_BCR ofset=4                    | 2 | no key 'ofset'",
                "unit sdma;register L2H_BCR offset=1823C               | 2 | ambiguous",
                "unit sdma;register L2H_BCR offset=                    | 2 | needs a value",
                "unit sdma;register L2H_BCR offset=0x18232             | 2 | not aligned",
                "unit sdma;register L2H_BCR offset=0xFFD98230          | 2 | not a full address",
                "unit sdma;register L2H_BCR offset=0x18238             | 2 | overlaps sdma.L2H_ICAR",
                "unit sdma;register L2H_BCR offset=0x4020              | 2 | overlaps mu.IDR",
                "unit sdma;register L2H_BCR width=12                   | 2 | 8, 16, 24 or 32",
                "unit sdma;register L2H_BCR offset=4;register L2H_BCR offset=8 | 3 | already given on line 2",
                "unit sdma;field CHGO bits=1                           | 2 | must follow a register",
                "unit sdma;register L2H_CSR;field CHGO bits=0          | 3 | overlaps REG_ENABLE",
                "unit sdma;register L2H_CSR;field CHGO bits=32         | 3 | the highest is 31",
                "unit sdma;register L2H_CSR;field ERROR bits=4:7       | 3 | high bit first",
                "unit sdma;register L2H_CSR;field CHGO bits=4 core=w1c | 3 | rw, ro, wo, rc, rs or na",
                "unit atue;register ATUVID;field X bits=16 \"x\"       | 3 | does not fit in the 16 bits",
                "unit sdma;register L2H_BCR \"unfinished               | 2 | closing quote"
            })
    void aBadOverlayIsRefusedWithFileLineAndReason(String lines, int line, String reason) {
        assertThatThrownBy(() -> apply(lines.replace(';', '\n')))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("my.regs:" + line + ": ")
                .hasMessageContaining(reason);
    }
}
