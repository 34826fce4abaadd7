package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.cli.output.BitLayout;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

class ExportTest {
    private static final String AWKWARD = "a */ b /* <i>&amp; | `c` \u0007 ??/";

    @TempDir
    Path folder;

    private Iopctl iopctl;
    private Path overlay;

    @BeforeEach
    void start() {
        iopctl = new Iopctl(folder);
        overlay = iopctl.write("board.regs", """
                format 1
                unit board space=bus "TEXT"
                register LEDS offset=0x1F2000000 width=8 "TEXT"
                  field STATE bits=1:0 core=rc "TEXT"
                    value 2 "TEXT"
                """.replace("TEXT", AWKWARD));
    }

    @Test
    void gccCompilesTheHeaderAndFindsNoMadeUpValue() {
        iopctl.write(
                "iop.h",
                iopctl.run("regs export --format c -d emu --regs", overlay)
                        .exits(0)
                        .out());
        Path program = iopctl.write("use.c", """
                #include "iop.h"
                #include "iop.h"
                _Static_assert(IOP_MU_IDR_OFFSET == 0x4020, "p413");
                _Static_assert(IOP_MAP_PMMR_BASE == 0xFFD80000, "p796");
                _Static_assert(IOP_ATUE_PE_LSTS_WIDTH_MASK >> IOP_ATUE_PE_LSTS_WIDTH_SHIFT == 0x3F, "PCI Express");
                _Static_assert(IOP_BOARD_LEDS_OFFSET == 0x1F2000000, "the overlay");
                #if defined IOP_SDMA_L2H_DLAR_OFFSET || defined IOP_SDMA_MAX_COUNT
                #error a stand-in value
                #endif
                """);
        assertThat(Tools.run("gcc", "-std=c11", "-Wall", "-Wextra", "-pedantic", "-Werror", "-fsyntax-only", program))
                .isEmpty();
    }

    @Test
    void theSvdHasAbsoluteAddressesAndKeepsTextAsText() throws Exception {
        String text =
                iopctl.run("regs export --format svd -d emu --regs", overlay).text();
        Document svd = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(text)));
        XPath path = XPathFactory.newInstance().newXPath();
        long base = Long.decode(path.evaluate("//peripheral[name='mu']/baseAddress", svd));
        assertThat(base + Long.decode(path.evaluate("//register[name='IDR']/addressOffset", svd)))
                .isEqualTo(0xFFD84020L);
        assertThat(path.evaluate("//register[name='LEDS']//field/description", svd))
                .startsWith(AWKWARD.replace('\u0007', ' '));
        assertThat(path.evaluate("//register[name='LEDS']//modifiedWriteValues", svd))
                .isEqualTo("oneToClear");
        assertThat(path.evaluate("//register[name='OCCDR']/readAction", svd)).isNotEmpty();
        assertThat(path.evaluate("count(//register[name='L2H_DLAR'])", svd)).isEqualTo("0");
    }

    @Test
    void markdownEscapesAnOverlaysText() {
        assertThat(iopctl.run("regs export --format markdown --regs", overlay).text())
                .contains("a \\*/ b /\\* \\<i\\>\\&amp; \\| \\`c\\`")
                .doesNotContain("<i>", "\u0007");
    }

    @Test
    void theRegisterReferenceIsUpToDate() throws IOException {
        String page = Files.readString(Iopctl.ROOT.resolve("docs/register-reference.md"));
        assertThat(page.equals(
                        iopctl.run("regs export --format markdown").exits(0).out()))
                .as("stale; run: XDG_CONFIG_HOME=/dev/null ./iopctl regs export --format markdown"
                        + " > docs/register-reference.md")
                .isTrue();
    }

    @Test
    void everyRegistersDrawingFitsAndNamesEachField() {
        for (Unit unit : RegisterMap.chip().units()) {
            unit.registers()
                    .forEach(register -> assertThat(BitLayout.of(register)).allMatch(line -> line.length() == 75));
        }
        assertThat(iopctl.run("regs show pci.BIST").text())
                .contains("+---7----+---6----+---5--------4----+---3--------2--------1--------0----+\n"
                        + "  |CAPABLE | START  |                 |               CODE                |");
        assertThat(iopctl.run("regs show PCSR").text().lines()).allMatch(line -> line.length() <= 80);
    }
}
